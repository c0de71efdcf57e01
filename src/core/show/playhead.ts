import type { Cancel, Clock } from '../clock';

export type Timecodes = { id: number; ms: number }[];

/** Knows where a clip has got to, between the stage's reports, and tells of each timecode as it is passed. */
export class Playhead {
  private fix = { ms: 0, at: 0, isMoving: false };
  private timecodes: Timecodes = [];
  /** Timecodes up to here are behind it. */
  private passedMs = -1;
  private speed = 1;
  private cancel: Cancel | undefined;

  constructor(
    private readonly clock: Pick<Clock, 'now' | 'after'>,
    private readonly reached: (id: number) => void,
  ) {}

  get ms(): number {
    const { ms, at, isMoving } = this.fix;
    return ms + (isMoving ? (this.clock.now() - at) * this.speed : 0);
  }

  /** A clip is about to start from here. */
  cue(ms: number): void {
    this.passedMs = ms - 1;
    this.set(ms, false);
  }

  set(ms: number, isMoving: boolean): void {
    this.fix = { ms, at: this.clock.now(), isMoving };
    this.watch();
  }

  setSpeed(speed: number): void {
    this.fix = { ...this.fix, ms: this.ms, at: this.clock.now() };
    this.speed = speed;
  }

  setTimecodes(timecodes: Timecodes): void {
    if (this.fix.isMoving) this.passTo(Math.ceil(this.ms) - 1);
    this.timecodes = [...timecodes].sort((a, b) => a.ms - b.ms);
    this.watch();
  }

  passTo(ms: number): void {
    const from = this.passedMs;
    this.passedMs = Math.max(from, ms);
    for (const timecode of this.timecodes)
      if (timecode.ms > from && timecode.ms <= ms) this.reached(timecode.id);
  }

  private watch(): void {
    this.cancel?.();
    const next = this.timecodes.find(({ ms }) => ms > this.passedMs);
    if (!next || !this.fix.isMoving) return;
    this.cancel = this.clock.after(Math.max(0, next.ms - this.ms) / this.speed, () => {
      this.passTo(next.ms);
      this.watch();
    });
  }
}
