import { GESTURE_STEPS } from '../../core/stage/operator';

const NEXT_CORNER_MS = 2500;

/** Keeps the presses of the operator's corner gesture from the card, which would count a visitor. */
export class HeldTouch {
  private steps = 0;
  private held: { send: () => void; timer: ReturnType<typeof setTimeout> } | undefined;

  /** For every press, before `passOn`. `steps` is how far into the gesture it is. */
  pressed(steps: number): void {
    const { held } = this;
    clearTimeout(held?.timer);
    [this.held, this.steps] = [undefined, steps];
    if (steps <= 1) held?.send();
  }

  /** That press is in a region. A button that the card has put in a corner must answer at once, so it is not held. */
  passOn(send: () => void, isOnButton: boolean): void {
    if (this.steps === GESTURE_STEPS) return;
    if (!this.steps || isOnButton) send();
    else this.held = { send, timer: setTimeout(() => this.pressed(0), NEXT_CORNER_MS) };
  }
}
