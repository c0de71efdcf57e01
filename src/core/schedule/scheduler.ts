import type { Cancel, Clock } from '../clock';
import { DAY_MINUTES, MINUTE_MS, minuteAt, wallTimeOf } from '../hours/calendar';
import type { Slot, Timetable } from './schedule';
import { nextStart, timetableOf } from './timetable';

export interface SchedulerOwner<Entry> {
  /** An entry that cannot play is left out, as if it were not in the file. */
  canPlay(entry: Entry): Promise<boolean>;
  /** Whether such an entry is then watched, and started late if it comes to play. */
  looksAgain: boolean;
  play(entry: Entry): void;
}

/** A clock that is out by less than this has only been trimmed, and counts as running on. */
const TRIM_MS = MINUTE_MS;
const LOOK_AGAIN_MS = 2000;

/** Starts each entry as it occurs, and chooses afresh when the clock is set or the machine wakes. */
export class Scheduler<Entry extends Slot> {
  /** Resolves once the entry for this moment has been started. */
  choosing: Promise<void> | undefined;
  private readonly timetable: Timetable<Entry>;
  private playing: Entry | undefined;
  private cancelWatch: Cancel | undefined;
  private cancelLook: Cancel | undefined;
  private isStopped = false;

  constructor(
    private readonly entries: Entry[],
    private readonly clock: Clock,
    private readonly owner: SchedulerOwner<Entry>,
  ) {
    this.timetable = timetableOf(entries);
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
    const leftOut: Entry[] = [];
    this.cancelWatch?.();
    this.cancelLook?.();
    this.cancelLook = undefined;
    this.choosing = this.choose(minute, leftOut).then((entry) => {
      this.choosing = undefined;
      if (this.isStopped) return;
      this.watch(wallTime, minute);
      if (leftOut.length && this.owner.looksAgain) this.lookAgainAt(leftOut);
      const occursNow = isOccurrence && entry === this.timetable.playingAt(minute);
      if (
        !entry ||
        ('period' in entry ? entry.file === this.playing?.file : entry === this.playing && !occursNow)
      )
        return;
      this.playing = entry;
      this.owner.play(entry);
    });
  }

  private watch(since: number, minute: number): void {
    const next = nextStart(this.timetable, minute, minute + DAY_MINUTES);
    const due = wallTimeOf(next);
    this.cancelWatch = this.clock.whenWallLeaves(since - TRIM_MS, due, () => {
      const now = this.clock.wallTime();
      const isOnTime = now >= due && now < due + TRIM_MS;
      this.wake(now, isOnTime && this.timetable.startingAt(next) !== undefined);
    });
  }

  private lookAgainAt(leftOut: Entry[]): void {
    const cancel = (this.cancelLook = this.clock.after(LOOK_AGAIN_MS, () => {
      void Promise.all(leftOut.map((entry) => this.owner.canPlay(entry))).then((answers) => {
        if (this.isStopped || cancel !== this.cancelLook) return;
        if (answers.includes(true)) this.wake(this.clock.wallTime(), false);
        else this.lookAgainAt(leftOut);
      });
    }));
  }

  private async choose(minute: number, leftOut: Entry[]): Promise<Entry | undefined> {
    for (let { timetable, entries } = this; ;) {
      const entry = timetable.playingAt(minute);
      if (!entry || (await this.owner.canPlay(entry))) return entry;
      leftOut.push(entry);
      entries = entries.filter(({ file }) => file !== entry.file);
      timetable = timetableOf(entries);
    }
  }
}
