import type { Machine } from '../machine/machine';
import { Rest, type Answer } from '../machine/native';

/** So many looks to a rest: about the original's pace at first, and slower once nothing has come for long. */
const BRISK = { looks: 50, restMs: 5 };
const DROWSY = { looks: 5, restMs: 10 };
const BRISK_RESTS = 2000;
/** A loop that does this much between two looks is working, not waiting. */
const WORKING_STEPS = 2000;

/**
 * Slows a loop that does nothing but look: at a port, a button or the clock. It then costs next to nothing, and
 * lets simulated time pass. Any event ends its rest at once.
 */
export class Polling {
  private looks = 0;
  private rests = 0;
  private stepsAtLook = 0;

  constructor(private readonly machine: Machine) {}

  look(read: () => Answer): Answer {
    const { steps } = this.machine;
    if (steps - this.stepsAtLook > WORKING_STEPS) this.looks = 0;
    this.stepsAtLook = steps;
    const { looks, restMs } = this.rests < BRISK_RESTS ? BRISK : DROWSY;
    if (++this.looks < looks) return read();
    this.looks = 0;
    this.rests++;
    return new Rest(restMs, () => this.rests === 0, read);
  }

  somethingHappened(): void {
    this.looks = this.rests = 0;
  }
}
