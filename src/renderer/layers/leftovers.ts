/** How long the picture of a show that is over may wait for the next show to call one. */
const LEFTOVER_MS = 1500;
/** A script that clears the screen often shows something else in its next line. */
const BLANK_DELAY_MS = 60;
const BLANK_PATIENCE_MS = 1000;

/** Pictures that are due to go, and stay until the next is up, so that no black comes between. */
export class Leftovers {
  private removals: (() => void)[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly isLoading: () => boolean) {}

  /** `isPatient`: they stay however long the next picture takes to be called for. Otherwise all go soon. */
  add(removals: (() => void)[], isPatient: boolean): void {
    this.removals.push(...removals);
    if (!isPatient) this.clearSoon(this.removals.length);
  }

  clear(): void {
    clearTimeout(this.timer);
    for (const remove of this.removals.splice(0)) remove();
  }

  blankSoon(blank: () => void, waitedMs = 0): void {
    setTimeout(() => {
      if (this.isLoading() && waitedMs < BLANK_PATIENCE_MS) this.blankSoon(blank, waitedMs + BLANK_DELAY_MS);
      else blank();
    }, BLANK_DELAY_MS);
  }

  private clearSoon(count: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.isLoading()) this.clearSoon(count);
      else for (const remove of this.removals.splice(0, count)) remove();
    }, LEFTOVER_MS);
  }
}
