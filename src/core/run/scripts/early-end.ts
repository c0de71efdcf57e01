import type { Cancel, Clock } from '../../clock';

/** The stage closes a timeline a second before its end, so the next clip has to be known by then. */
export const EARLY_MS = 1300;
/** A file that is asked for this soon after an end is the script's answer to it. */
const ANSWER_MS = 300;
const MOST_FILES = 5000;

/**
 * Learns after which files a script at once starts another clip. From then on the end of such a file can be told early,
 * so that the two are joined with no gap.
 */
export class EarlyEnd {
  private readonly followed = new Set<string>();
  private last = { file: '', atMs: -Infinity };
  private cancelTimer: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  /** `leftMs` is what the file still has to play. */
  watch(file: string, leftMs: number, tell: () => void): void {
    this.cancel();
    if (this.followed.has(file)) this.cancelTimer = this.clock.after(Math.max(0, leftMs - EARLY_MS), tell);
  }

  cancel(): void {
    this.cancelTimer?.();
  }

  endTold(file: string): void {
    this.followed.delete(file);
    this.last = { file, atMs: this.clock.now() };
  }

  clipAsked(): void {
    const { followed, last } = this;
    if (this.clock.now() - last.atMs < ANSWER_MS && followed.size < MOST_FILES) followed.add(last.file);
  }
}
