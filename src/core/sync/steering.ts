/**
 * Chromium copies the sound at rates within a thousandth of 1, and resamples it at any other. It clicks when it changes
 * between the two, so the rate is never nearer 1 than `gentle`.
 */
const PULL = { gentle: 0.0015, firm: 0.0045, most: 0.25 };
/** In milliseconds of error. */
const TURN_AT = 1.5;
const FIRM_AT = 6;
const HURRY_AT = { heard: 60, unheard: 14 };
const CAUGHT_UP_AT = 8;
export const TOO_FAR_MS = 400;
/** While it hurries, it aims to be there in this time. */
const HURRY_MS = 600;
const LOOKS = { usual: 5, hurried: 2 };

const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1] ?? 0;

/** Brings a clip to where it should be by its rate. That stays within half a percent for as long as the clip is heard. */
export class Steering {
  rate = 1 + PULL.gentle;
  /** Its sound is turned down meanwhile. */
  isHurrying = false;
  /** Only a new start further on would get there soon. */
  isTooFar = false;
  private errors: number[] = [];

  /** One that `joinsLate` has not been heard yet, so it stays silent until it is in step. */
  constructor(joinsLate: boolean) {
    this.isHurrying = joinsLate;
  }

  /** To be called about ten times a second, with how far the clip is ahead. */
  take(aheadMs: number, isHeard: boolean): void {
    const errors = (this.errors = [...this.errors, aheadMs].slice(-LOOKS.usual));
    if (errors.length < LOOKS.hurried) return;
    const nearest = Math.min(...errors.slice(-3).map(Math.abs));
    this.isTooFar = nearest > TOO_FAR_MS;
    if (nearest > HURRY_AT[isHeard ? 'heard' : 'unheard']) this.isHurrying = true;
    else if (this.isHurrying && errors.slice(-LOOKS.hurried).every((one) => Math.abs(one) < CAUGHT_UP_AT))
      [this.isHurrying, this.errors] = [false, [aheadMs]];

    const error = this.isHurrying ? aheadMs : median(this.errors);
    const size = Math.abs(error);
    const steady = size > FIRM_AT ? PULL.firm : PULL.gentle;
    const pull = this.isHurrying ? Math.min(PULL.most, Math.max(steady, size / HURRY_MS)) : steady;
    this.rate = 1 - pull * (size > TURN_AT ? Math.sign(error) : Math.sign(1 - this.rate));
  }
}
