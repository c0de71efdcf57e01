export type Cancel = () => void;

export interface Clock {
  /** Milliseconds from an arbitrary start; never goes back. */
  now(): number;
  after(ms: number, action: () => void): Cancel;
  /** Milliseconds since 1970, by a clock that can be wrong, be set, and jump over a sleep. */
  wallTime(): number;
  /** Acts once, when the wall time is before `from` or has reached `to`, however it got there. */
  whenWallLeaves(from: number, to: number, action: () => void): Cancel;
}

interface Timer {
  due: number;
  action: () => void;
}

export class SimulatedClock implements Clock {
  private time = 0;
  private timers: Timer[] = [];
  private readonly wallWatches = new Set<() => void>();

  constructor(private wallAtStart = 0) {}

  wallTime(): number {
    return this.wallAtStart + this.time;
  }

  /** As when the clock is corrected, or the machine wakes. */
  setWallTime(wallTime: number): void {
    this.wallAtStart = wallTime - this.time;
    for (const watch of this.wallWatches) watch();
  }

  whenWallLeaves(from: number, to: number, action: () => void): Cancel {
    let cancelTimer: Cancel | undefined;
    const watch = (): void => {
      cancelTimer?.();
      cancelTimer = this.after(this.wallTime() < from ? 0 : Math.max(0, to - this.wallTime()), () => {
        this.wallWatches.delete(watch);
        action();
      });
    };
    this.wallWatches.add(watch);
    watch();
    return () => {
      this.wallWatches.delete(watch);
      cancelTimer?.();
    };
  }

  now(): number {
    return this.time;
  }

  after(ms: number, action: () => void): Cancel {
    const timer = { due: this.time + ms, action };
    this.timers.splice(this.timers.findLastIndex((other) => other.due <= timer.due) + 1, 0, timer);
    return () => {
      this.timers = this.timers.filter((other) => other !== timer);
    };
  }

  /** Fires the next timer due by `time`. With none, moves to `time` and gives false. */
  stepTowards(time: number): boolean {
    const timer = this.timers[0];
    if (!timer || timer.due > time) {
      this.time = Math.max(this.time, time);
      return false;
    }
    this.timers.shift();
    this.time = timer.due;
    timer.action();
    return true;
  }
}
