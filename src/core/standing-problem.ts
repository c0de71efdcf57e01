import type { StickLoading, StickLog } from './events';
import { problemAt, warning, wholeFile } from './problem';

/** What is wrong with something that is tried again and again. It is logged once, and listed for as long as it lasts. */
export class StandingProblem {
  private standing: (StickLoading & { code: string }) | undefined;

  constructor(
    private readonly log: StickLog,
    /** The setting that it is placed at. */
    private readonly setting: string,
  ) {}

  raise(code: string, message: string): void {
    if (this.standing?.code === code) return;
    this.clear();
    this.standing = { code, isOver: false };
    this.log(
      { type: 'problem', ...problemAt(wholeFile(this.setting), warning(code, message)) },
      this.standing,
    );
  }

  /** `news` is logged if there was a problem. */
  clear(news?: string): void {
    if (!this.standing) return;
    this.standing.isOver = true;
    this.standing = undefined;
    if (news) this.log({ type: 'status', text: news });
  }
}
