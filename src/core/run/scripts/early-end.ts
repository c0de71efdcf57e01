import type { Cancel, Clock } from '../../clock';

/** The stage closes a timeline a second before its end, so the next clip has to be known by then. */
const EARLY_MS = 1300;
/** A file that is asked for this soon after an end is the script's answer to it. */
const ANSWER_MS = 300;
const MOST_FILES = 5000;

/**
 * Learns after which files a script at once starts another clip. The end of such a file can be told early, so that the
 * two are joined with no gap. A file that has not ended yet is taken to be like the last one that has.
 */
export class EarlyEnd {
  private readonly isFollowed = new Map<string, boolean>();
  private last = { file: '', atMs: -Infinity };
  private cancelTimer: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  /** `leftMs` is what the file still has to play. */
  watch(file: string, leftMs: number, tell: () => void): void {
    this.cancel();
    if (this.isFollowed.get(file) ?? this.isFollowed.get(this.last.file))
      this.cancelTimer = this.clock.after(Math.max(0, leftMs - EARLY_MS), tell);
  }

  cancel(): void {
    this.cancelTimer?.();
  }

  endTold(file: string): void {
    if (this.isFollowed.size >= MOST_FILES) this.isFollowed.clear();
    this.isFollowed.set(file, false);
    this.last = { file, atMs: this.clock.now() };
  }

  clipAsked(): void {
    if (this.clock.now() - this.last.atMs < ANSWER_MS) this.isFollowed.set(this.last.file, true);
  }
}
