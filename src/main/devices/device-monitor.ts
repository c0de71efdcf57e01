import { quote } from '../../core/problem';
import { ENTER, type DeviceInput } from '../../core/show/program';
import { WakeUp } from '../../core/wake-up';
import { describeWire, parseWire } from '../settings/wire';
import { realClock } from '../system/real-clock';
import type { Press } from './boards/panel';
import { inputsOfKey } from './contracts/keys';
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
const LAMP_TEST_MS = 4000;

export function describeHappening(happening: Happening): string {
  if (happening.type === 'remark') return happening.text;
  return happening.button === null
    ? `${happening.wire}, which is no button yet`
    : `button ${happening.button} (${happening.wire})`;
}

/** Shows `vitrine devices` and the operator screen what the devices do, and switches lights for them. */
export class DeviceMonitor {
  private kept: Happening[] = [];
  private count = 0;
  private lease: NodeJS.Timeout | undefined;
  private lampTest: NodeJS.Timeout | undefined;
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

  /** A key that has not reached the card, since the operator screen is open. */
  onKey(key: string, code: string): void {
    if (!this.devices.control.takesKey(code))
      for (const input of inputsOfKey(key)) if (input.type === 'button') this.onInput(input);
  }

  /** Gives what to tell. */
  testLamps(): string {
    const { control } = this.devices;
    clearTimeout(this.lampTest);
    this.lampTest = setTimeout(() => control.testLights(false), LAMP_TEST_MS);
    control.testLights(true);
    return `Every lamp that is attached is lit for ${LAMP_TEST_MS / 1000} seconds.`;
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
    for (const timer of [this.lease, this.lampTest]) clearTimeout(timer);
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
