import type { Device } from 'node-hid';
import type { Natives } from '../drivers/natives';

export type RelayMaker = 'dcttech' | 'ucreatefun';

export interface Attached {
  /** Vendor and product, with `#2` for the second that has them. */
  id: string;
  path: string;
  name: string;
  /** `system`: a keyboard, mouse or touch screen, which reaches the stage by itself. */
  kind: 'pad' | 'relay' | 'system' | 'other';
  maker?: RelayMaker;
}

const [GENERIC_DESKTOP, DIGITIZERS] = [0x01, 0x0d];
const [POINTER, MOUSE, JOYSTICK, GAME_PAD, KEYBOARD, KEYPAD] = [1, 2, 4, 5, 6, 7];

const hex = (number: number): string => number.toString(16).padStart(4, '0');

/** These boards share their ids with other hobby devices, so they are known by name. */
function makerOf({ product = '' }: Device): RelayMaker | undefined {
  if (product.startsWith('USBRelay')) return 'dcttech';
  return product.startsWith('HIDRelay') ? 'ucreatefun' : undefined;
}

/** Linux lists a device once for each of its uses. */
function kindOf(uses: Device[]): Attached['kind'] {
  const isAnyOf = (...usages: number[]): boolean =>
    uses.some(({ usagePage, usage = 0 }) => usagePage === GENERIC_DESKTOP && usages.includes(usage));
  if (uses.some(makerOf)) return 'relay';
  if (isAnyOf(JOYSTICK, GAME_PAD)) return 'pad';
  const isTouch = uses.some(({ usagePage }) => usagePage === DIGITIZERS);
  return isTouch || isAnyOf(POINTER, MOUSE, KEYBOARD, KEYPAD) ? 'system' : 'other';
}

/** In the system's order, which on Linux follows the USB sockets. */
export async function listHid(natives: Natives): Promise<Attached[]> {
  const all = await natives.hid().devicesAsync();
  const counts = new Map<string, number>();
  return all.flatMap((device) => {
    const { path, vendorId, productId, product } = device;
    const uses = all.filter((other) => other.path === path);
    if (!path || uses[0] !== device) return [];
    const model = `${hex(vendorId)}:${hex(productId)}`;
    const count = (counts.get(model) ?? 0) + 1;
    counts.set(model, count);
    const id = count > 1 ? `${model}#${count}` : model;
    return { id, path, name: product?.trim() ?? '', kind: kindOf(uses), maker: makerOf(device) };
  });
}
