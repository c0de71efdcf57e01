import { quote } from '../../core/problem';
import { ENTER, type DeviceInput } from '../../core/show/program';
import { WakeUp } from '../../core/wake-up';
import { describeWire, parseWire } from '../settings/wire';
import { realClock } from '../system/real-clock';
import type { Press } from './boards/panel';
import type { RealDevices } from './real-devices';

export type Happening = ({ type: 'press' } & Press) | { type: 'remark'; text: string };

export interface WatchedDevices {
  /** The `after` of the next request. */
  next: number;
  happenings: Happening[];
}

const MOST_KEPT = 200;
const ANSWER_WITHIN_MS = 500;
/** Watching ends by itself, as the command that asked for it may have been killed. */
const LEASE_MS = 3000;

/** Shows `vitrine devices` what the devices do, and switches lights for it. */
export class DeviceMonitor {
  private kept: Happening[] = [];
  private count = 0;
  private lease: NodeJS.Timeout | undefined;
  private readonly wakeUp = new WakeUp();

  constructor(private readonly devices: RealDevices) {
    const { control, touch, serial, udp } = devices;
    serial.onMessage((text) => this.onInput({ type: 'serial', text }));
    udp.onMessage((text) => this.onInput({ type: 'udp', text }));
    control.presses.add((press) => this.keep({ type: 'press', ...press }));
    control.remarks.add((text) => this.remark(text));
    touch.rawPresses.add(({ x, y }) => this.remark(`the touch panel read X ${x}, Y ${y}`));
  }

  /** The stage's keys are told here, as they pass through no device. */
  onInput(input: DeviceInput): void {
    if (!this.lease) return;
    if (input.type === 'button') this.remark(`button ${input.button} (F${input.button + 1})`);
    else if ('text' in input)
      this.remark(`${input.type} ${input.text === ENTER ? 'Enter' : quote(input.text.trimEnd())}`);
  }

  states(): Record<string, string> {
    return Object.fromEntries(this.devices.host.log.states);
  }

  switchLight(light: number, isOn: boolean): string[] {
    const { control } = this.devices;
    control.setLights([...control.lights.filter((lit) => lit !== light), ...(isOn ? [light] : [])]);
    return control.wiring.lights
      .filter(({ number }) => number === light)
      .map((wire) => describeWire('light', wire));
  }

  async watch(candidates: string[], after = this.count): Promise<WatchedDevices> {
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

  close(): void {
    clearTimeout(this.lease);
  }

  private keep(happening: Happening): void {
    if (!this.lease) return;
    if (this.kept.push(happening) > MOST_KEPT) this.kept.shift();
    this.count++;
    this.wakeUp.notify();
  }

  private remark(text: string): void {
    this.keep({ type: 'remark', text });
  }
}
