import type { Cancel, Clock } from '../clock';
import { DAY_MINUTES, MINUTE_MS, minuteAt, wallTimeOf } from './calendar';
import type { ScheduleEntry } from './schedule';
import { Timetable } from './timetable';

export interface SchedulerOwner {
  /** An entry that cannot play is left out, as if it were not in the file. */
  canPlay(entry: ScheduleEntry): Promise<boolean>;
  /** Whether such an entry is then watched, and started late if it comes to play. */
  looksAgain: boolean;
  play(entry: ScheduleEntry): void;
}

/** A clock that is out by less than this has only been trimmed, and counts as running on. */
const TRIM_MS = MINUTE_MS;
const LOOK_AGAIN_MS = 2000;

/** Starts each entry as it occurs, and chooses afresh when the clock is set or the machine wakes. */
export class Scheduler {
  /** Resolves once the entry for this moment has been started. */
  choosing: Promise<void> | undefined;
  private readonly timetable: Timetable<ScheduleEntry>;
  private playing: ScheduleEntry | undefined;
  private cancelWatch: Cancel | undefined;
  private cancelLook: Cancel | undefined;
  private isStopped = false;

  constructor(
    entries: ScheduleEntry[],
    private readonly clock: Clock,
    private readonly owner: SchedulerOwner,
  ) {
    this.timetable = new Timetable(entries);
    this.wake(clock.wallTime(), false);
  }

  stop(): void {
    this.isStopped = true;
    this.cancelWatch?.();
    this.cancelLook?.();
  }

  /** The next wait is measured from `wallTime`, so nothing that falls due meanwhile is missed. */
  private wake(wallTime: number, isOccurrence: boolean): void {
    const minute = minuteAt(wallTime);
    const leftOut: ScheduleEntry[] = [];
    this.cancelWatch?.();
    this.cancelLook?.();
    this.cancelLook = undefined;
    this.choosing = this.choose(minute, leftOut).then((entry) => {
      this.choosing = undefined;
      if (this.isStopped) return;
      this.watch(wallTime, minute);
      if (leftOut.length && this.owner.looksAgain) this.lookAgainAt(leftOut);
      const occursNow = isOccurrence && entry === this.timetable.playingAt(minute);
      if (!entry || (entry === this.playing && !occursNow)) return;
      this.playing = entry;
      this.owner.play(entry);
    });
  }

  private watch(since: number, minute: number): void {
    const next = this.timetable.nextStart(minute, minute + DAY_MINUTES);
    const due = wallTimeOf(next);
    this.cancelWatch = this.clock.whenWallLeaves(since - TRIM_MS, due, () => {
      const now = this.clock.wallTime();
      const isOnTime = now >= due && now < due + TRIM_MS;
      this.wake(now, isOnTime && this.timetable.startingAt(next) !== undefined);
    });
  }

  private lookAgainAt(leftOut: ScheduleEntry[]): void {
    const cancel = (this.cancelLook = this.clock.after(LOOK_AGAIN_MS, () => {
      void Promise.all(leftOut.map((entry) => this.owner.canPlay(entry))).then((answers) => {
        if (this.isStopped || cancel !== this.cancelLook) return;
        if (answers.includes(true)) this.wake(this.clock.wallTime(), false);
        else this.lookAgainAt(leftOut);
      });
    }));
  }

  private async choose(minute: number, leftOut: ScheduleEntry[]): Promise<ScheduleEntry | undefined> {
    for (let { timetable } = this; ;) {
      const entry = timetable.playingAt(minute);
      if (!entry || (await this.owner.canPlay(entry))) return entry;
      leftOut.push(entry);
      timetable = new Timetable(timetable.entries.filter(({ show }) => show !== entry.show));
    }
  }
}
