/** Buttons in and lights out, as on the original's control port. */
export interface ControlPort {
  /** Lights those listed, and no others. */
  setLights(on: readonly number[]): void;
  onButton(pressed: (button: number) => void): void;
}

/** A control port with no hardware behind it. */
export class FakeControlPort implements ControlPort {
  lights: readonly number[] = [];
  private readonly listeners: ((button: number) => void)[] = [];

  setLights(on: readonly number[]): void {
    this.lights = on;
  }

  onButton(pressed: (button: number) => void): void {
    this.listeners.push(pressed);
  }

  press(button: number): void {
    for (const pressed of this.listeners) pressed(button);
  }
}
