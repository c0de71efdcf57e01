/** Writes the time or date anew whenever it has changed. */
export class WallClock {
  private timer: number | undefined;

  constructor(private readonly wallTime: () => number) {}

  start(
    language: string | undefined,
    options: Intl.DateTimeFormatOptions,
    write: (text: string) => void,
  ): void {
    let written = '';
    const tick = (): void => {
      const now = this.wallTime();
      // Not by a formatter that is kept, which would miss a change of time zone.
      const text = new Date(now).toLocaleString(language, options);
      if (text !== written) write((written = text));
      this.timer = window.setTimeout(tick, 1001 - (now % 1000));
    };
    this.stop();
    tick();
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
