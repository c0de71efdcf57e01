import * as z from 'zod/mini';
import { quote } from '../../core/problem';
import { ENTER, type OutsideInput } from '../../core/program';
import { WakeUp } from '../../core/wake-up';
import { realClock } from '../real-clock';
import type { Press } from './boards/panel';
import { describeWire, parseWire } from './boards/wire';
import type { RealDevices } from './real-devices';

export const deskRequest = z.discriminatedUnion('type', [
  z.object({ type: z.literal('device-states') }),
  /** `after` is the last answer's `next`. `candidates` are wires to listen to though no button is on them. */
  z.object({
    type: z.literal('watch-devices'),
    after: z.optional(z.number()),
    candidates: z.array(z.string()),
  }),
  z.object({ type: z.literal('switch-light'), light: z.number(), isOn: z.boolean() }),
]);

export type DeskRequest = z.infer<typeof deskRequest>;
export type Happening = ({ type: 'press' } & Press) | { type: 'remark'; text: string };

export interface DeskAnswers {
  /** By name: `working`, or why it is not. */
  'device-states': Record<string, string>;
  'watch-devices': { next: number; happenings: Happening[] };
  /** The wires that the light is on. */
  'switch-light': string[];
}

const MOST_KEPT = 200;
const ANSWER_WITHIN_MS = 500;
/** Watching ends by itself, as the command that asked for it may have been killed. */
const LEASE_MS = 3000;

/** Answers `vitrine devices`: in the player if one runs, since that holds the devices, and else in the command. */
export class Desk {
  private kept: Happening[] = [];
  private count = 0;
  private lease: NodeJS.Timeout | undefined;
  private readonly wakeUp = new WakeUp();

  constructor(private readonly devices: RealDevices) {
    const { control, touch } = devices;
    control.presses.add((press) => this.keep({ type: 'press', ...press }));
    control.remarks.add((text) => this.remark(text));
    touch.rawPresses.add(({ x, y }) => this.remark(`the touch panel read X ${x}, Y ${y}`));
  }

  overhear(input: OutsideInput): void {
    if (!this.lease) return;
    if (input.type === 'button') this.remark(`button ${input.button} (F${input.button + 1})`);
    else if ('text' in input)
      this.remark(`${input.type} ${input.text === ENTER ? 'Enter' : quote(input.text.trimEnd())}`);
  }

  private remark(text: string): void {
    this.keep({ type: 'remark', text });
  }

  async answer(request: DeskRequest): Promise<DeskAnswers[DeskRequest['type']]> {
    const { control, host } = this.devices;
    if (request.type === 'device-states') return Object.fromEntries(host.log.states);
    if (request.type === 'watch-devices') return this.watch(request.after ?? this.count, request.candidates);
    const { light, isOn } = request;
    control.setLights([...control.lights.filter((lit) => lit !== light), ...(isOn ? [light] : [])]);
    return control.wiring.lights
      .filter(({ number }) => number === light)
      .map((wire) => describeWire('light', wire));
  }

  close(): void {
    clearTimeout(this.lease);
  }

  private keep(happening: Happening): void {
    if (!this.lease) return;
    if (this.kept.push(happening) > MOST_KEPT) this.kept.shift();
    this.count++;
    this.wakeUp.notify();
  }

  private async watch(after: number, candidates: string[]): Promise<DeskAnswers['watch-devices']> {
    const { control } = this.devices;
    clearTimeout(this.lease);
    this.lease = setTimeout(() => {
      [this.lease, this.kept] = [undefined, []];
      control.watch(null);
    }, LEASE_MS);
    control.watch(candidates.flatMap((text) => parseWire('button', text) ?? []));
    await this.wakeUp.within(realClock, ANSWER_WITHIN_MS, () => this.count > after);
    return { next: this.count, happenings: this.count > after ? this.kept.slice(after - this.count) : [] };
  }
}
