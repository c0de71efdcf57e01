export type Cancel = () => void;

export interface Clock {
  /** Milliseconds from an arbitrary start; never goes back. */
  now(): number;
  after(ms: number, action: () => void): Cancel;
}

interface Timer {
  due: number;
  action: () => void;
}

export class SimulatedClock implements Clock {
  private time = 0;
  private timers: Timer[] = [];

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
