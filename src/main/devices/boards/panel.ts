import type { Cancel } from '../../../core/clock';
import { Listeners } from '../../../core/listeners';
import { describeWire, isSamePlace, wireOf, type Wire } from '../../settings/wire';
import type { ControlPort, ControlUse } from '../contracts/control-port';
import { inputOfKey } from '../contracts/keys';
import type { Board, BoardHost } from '../drivers/board';
import { Debouncer } from '../drivers/debouncer';
import type { DriverHost } from '../drivers/driver-host';
import { FirmataBoard } from './firmata-board';
import { GpioBoard } from './gpio-board';
import { HidBoards } from './hid-boards';
import { TableBoard } from './table-board';
import { wiringOf, type Wiring } from './wiring';

const DRIVERS: (new (host: BoardHost) => Board)[] = [GpioBoard, HidBoards, FirmataBoard, TableBoard];

export interface Press {
  wire: string;
  /** Null if it is wired to none. */
  button: number | null;
}

/** The control port, made of whatever boards are attached. */
export class Panel implements ControlPort {
  readonly presses = new Listeners<Press>();
  readonly remarks = new Listeners<string>();
  lights: readonly number[] = [];
  wiring: Wiring = { buttons: [], lights: [] };
  private readonly releases = new Listeners<number>();
  private readonly foundDown = new Listeners<number>();
  /** The wires that are down, each with the wait that tells a release from a bounce. */
  private readonly held = new Map<string, { input: Wire; wait?: NodeJS.Timeout }>();
  private readonly boards: Board[];
  private readonly debouncer: Debouncer;
  private inUse: ControlUse = { buttons: false, lights: false };
  /** Pins that are listened to while an operator watches. Null while none does. */
  private candidates: Wire[] | null = null;
  private isTestingLights = false;
  private isClosed = false;

  constructor(private readonly host: DriverHost) {
    this.debouncer = new Debouncer(() => host.settings()['buttons.debounceMs']);
    const boardHost: BoardHost = {
      ...host,
      changed: (input, isDown) => this.changed(input, isDown),
      found: (input, isDown) => this.found(input, isDown),
      remark: (text) => this.remarks.tell(text),
    };
    this.boards = DRIVERS.map((Driver) => new Driver(boardHost));
  }

  use(use: ControlUse): void {
    this.inUse = use;
    this.followSettings();
  }

  watch(candidates: Wire[] | null): void {
    this.candidates = candidates;
    this.followSettings();
  }

  followSettings(): void {
    const { buttons, lights } = this.inUse;
    this.wiring = wiringOf(this.host.settings(), {
      buttons: buttons || this.candidates !== null,
      lights: lights || this.isTestingLights,
    });
    this.demand();
  }

  setLights(on: readonly number[]): void {
    this.lights = on;
    if (on.length && !this.inUse.lights) this.use({ ...this.inUse, lights: true });
    else this.demand();
  }

  /** All are lit, whatever the card says meanwhile. */
  testLights(isTesting: boolean): void {
    this.isTestingLights = isTesting;
    if (isTesting) this.followSettings();
    else this.demand();
  }

  onButton(pressed: (button: number, isHeld: boolean) => void): void {
    this.presses.add(({ wire, button }) => button === null || pressed(button, this.held.has(wire)));
  }

  onRelease(released: (button: number) => void): void {
    this.releases.add(released);
  }

  watchHeld(found: (button: number) => void): Cancel {
    for (const button of Array.from(this.held.values(), ({ input }) => this.buttonOf(input)))
      if (button !== null) found(button);
    return this.foundDown.add(found);
  }

  takesKey(code: string): boolean {
    const key = wireOf('button', 'key', code);
    const isWired = this.buttonOf(key) !== null;
    if (isWired || (code && this.candidates && inputOfKey(code)?.type !== 'button')) this.changed(key, true);
    return isWired;
  }

  /** Leaves the lights off. */
  async close(): Promise<void> {
    this.isTestingLights = false;
    this.setLights([]);
    this.isClosed = true;
    await Promise.all(this.boards.map((board) => board.close()));
  }

  private demand(): void {
    if (this.isClosed) return;
    const { buttons, lights } = this.wiring;
    const isFree = (pin: Wire): boolean => ![...buttons, ...lights].some((wire) => isSamePlace(wire, pin));
    const demand = {
      inputs: [...buttons, ...(this.candidates ?? []).filter(isFree)],
      outputs: lights.map((wire) => ({
        ...wire,
        isOn: this.isTestingLights || this.lights.includes(wire.number),
      })),
      hearsAll: this.candidates !== null,
    };
    for (const board of this.boards) board.follow(demand);
  }

  private buttonOf(input: Wire): number | null {
    return this.wiring.buttons.find((wire) => isSamePlace(wire, input))?.number ?? null;
  }

  private found(input: Wire, isDown: boolean): void {
    const [wire, button] = [describeWire('button', input), this.buttonOf(input)];
    if (isDown === this.held.has(wire)) return;
    if (isDown) this.held.set(wire, { input });
    else this.changed(input, false);
    if (isDown && button !== null) this.foundDown.tell(button);
  }

  private changed(input: Wire, isDown: boolean): void {
    const wire = describeWire('button', input);
    const [button, isPress] = [this.buttonOf(input), this.debouncer.isPress(wire, isDown)];
    const release = (): void => {
      if (this.held.delete(wire) && button !== null) this.releases.tell(button);
    };
    clearTimeout(this.held.get(wire)?.wait);
    if (isPress) release();
    if (isPress && input.kind !== 'key' && input.kind !== 'board') this.held.set(wire, { input });
    if (!isDown && this.held.has(wire))
      this.held.set(wire, { input, wait: setTimeout(release, this.host.settings()['buttons.debounceMs']) });
    if (isPress) this.presses.tell({ wire, button });
  }
}
