import type { Cancel } from '../../../core/clock';
import { Listeners } from '../../../core/listeners';

export interface ControlUse {
  buttons: boolean;
  lights: boolean;
}

/** Buttons in and lights out, as on the original's control port. */
export interface ControlPort {
  /** What the card has a use for. Devices that no setting names are looked for only then. */
  use(use: ControlUse): void;
  /** Lights those listed, and no others. */
  setLights(on: readonly number[]): void;
  /** `isHeld`: its release will be told too. Keys and serial boards tell of none. */
  onButton(pressed: (button: number, isHeld: boolean) => void): void;
  onRelease(released: (button: number) => void): void;
  /** Tells of each button that is down now, and of any that a board finds down as it opens. Neither is a press. */
  watchHeld(found: (button: number) => void): Cancel;
  /** A key went down on the stage. Gives whether it is wired to a button, and so means nothing else. */
  takesKey(code: string): boolean;
}

/** A control port with no hardware behind it. */
export class FakeControlPort implements ControlPort {
  lights: readonly number[] = [];
  inUse: ControlUse = { buttons: false, lights: false };
  private readonly presses = new Listeners<number>();
  private readonly releases = new Listeners<number>();
  private readonly held = new Set<number>();

  use(use: ControlUse): void {
    this.inUse = use;
  }

  setLights(on: readonly number[]): void {
    this.lights = on;
  }

  onButton(pressed: (button: number, isHeld: boolean) => void): void {
    this.presses.add((button) => pressed(button, true));
  }

  onRelease(released: (button: number) => void): void {
    this.releases.add(released);
  }

  watchHeld(found: (button: number) => void): Cancel {
    this.held.forEach((button) => found(button));
    return () => undefined;
  }

  takesKey(): boolean {
    return false;
  }

  press(button: number): void {
    this.held.add(button);
    this.presses.tell(button);
  }

  release(button: number): void {
    this.held.delete(button);
    this.releases.tell(button);
  }
}
