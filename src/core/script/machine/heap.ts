import { SCRIPT_LIMITS } from '../../limits';
import { failLimit } from '../values/errors';
import { allocation, Real, ScriptObject, type MaybeValue } from '../values/values';

/** An object that holds something outside the script, and must let go of it on time. */
export abstract class Closable extends ScriptObject {
  abstract destroy(): void;
}

const LEAST_BYTES_BETWEEN_MEASURES = 16 * 1024 * 1024;
const SLOT_BYTES = 8;
const PLAIN_BYTES = 32;

let walks = 0;

function bytesOfPlain(value: MaybeValue): number {
  if (typeof value !== 'string') return value instanceof Real ? PLAIN_BYTES : 0;
  // Looking into it makes V8 join a string that was built by pieces, which until then takes far more room.
  return PLAIN_BYTES + (/^[^]/.test(value) ? value.length : 0);
}

/** Knows what a script can still reach: for the limit on memory, and to destroy what it has let go of. */
export class Heap {
  /** When `allocation` passes this, `measure` is due. */
  measureAt = allocation.bytes + LEAST_BYTES_BETWEEN_MEASURES;
  /** Each with the way by which it was last reached: itself, its holder, and so on up to a root. */
  private readonly devices = new Map<Closable, ScriptObject[]>();

  constructor(private readonly roots: () => (readonly MaybeValue[])[]) {}

  get open(): Closable[] {
    return [...this.devices.keys()];
  }

  adopt(device: Closable): void {
    this.devices.set(device, []);
  }

  /** Throws if the script holds too much. */
  measure(): void {
    const walk = ++walks;
    const waiting: ScriptObject[] = [];
    let bytes = 0;
    const count = (values: readonly MaybeValue[]): void => {
      for (const value of values) {
        if (!(value instanceof ScriptObject)) bytes += bytesOfPlain(value);
        else if (value.visit !== walk) {
          value.visit = walk;
          waiting.push(value);
        }
        if (bytes > SCRIPT_LIMITS.memoryBytes) return;
      }
    };
    for (const values of this.roots()) {
      bytes += values.length * SLOT_BYTES;
      count(values);
    }
    for (let object = waiting.pop(); object; object = waiting.pop()) {
      bytes += object.bytes;
      count(object.references());
    }
    const room = SCRIPT_LIMITS.memoryBytes - bytes;
    this.measureAt = allocation.bytes + (room < 0 ? 0 : Math.max(room / 2, LEAST_BYTES_BETWEEN_MEASURES));
    if (room < 0) failLimit('all that a script holds', SCRIPT_LIMITS.memoryBytes, 'bytes');
  }

  /**
   * Destroys the devices that nothing refers to, and gives how many. The whole heap is searched only for one
   * whose old way is broken, so a script with large arrays pays nothing while its devices stay put.
   */
  sweep(): number {
    if (!this.devices.size) return 0;
    const roots = this.roots();
    const holds = (way: ScriptObject[]): boolean =>
      way.length > 0 &&
      way.every(
        (object, at) =>
          way[at + 1]?.references().includes(object) ?? roots.some((values) => values.includes(object)),
      );
    const lost = new Set<Closable>();
    for (const [device, way] of this.devices) if (!holds(way)) lost.add(device);
    if (lost.size) this.search(roots, lost);
    for (const device of lost) if (this.devices.delete(device)) device.destroy();
    return lost.size;
  }

  /** Takes out of `lost` whatever it finds. */
  private search(roots: (readonly MaybeValue[])[], lost: Set<Closable>): void {
    const walk = ++walks;
    const found: ScriptObject[] = [];
    const holders: number[] = [];
    const lookIn = (values: readonly MaybeValue[], holder: number): void => {
      for (const value of values) {
        if (!(value instanceof ScriptObject) || value.visit === walk) continue;
        value.visit = walk;
        found.push(value);
        holders.push(holder);
        if (!(value instanceof Closable) || !lost.delete(value)) continue;
        const way: ScriptObject[] = [];
        for (let at = found.length - 1; at >= 0; at = holders[at] ?? -1) way.push(found[at] as ScriptObject);
        this.devices.set(value, way);
      }
    };
    for (const values of roots) lookIn(values, -1);
    for (let at = 0; at < found.length && lost.size; at++) lookIn(found[at]?.references() ?? [], at);
  }
}
