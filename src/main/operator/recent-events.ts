import { describeEvent, type PlayerEvent } from '../../core/events';
import type { Rows } from '../../core/stage/operator';

const MOST_PROBLEMS = 100;

export const localTime = (wallTime: number): string => new Date(wallTime).toLocaleString('sv-SE');

/** What the operator screen tells of the log. */
export class RecentEvents {
  /** Newest first. */
  problems: Rows = [];
  file = '';

  constructor(private readonly wallTime: () => number) {}

  onEvent(event: PlayerEvent): void {
    if (event.type === 'play') this.file = event.file;
    const isTrouble = event.type === 'problem' || (event.type === 'status' && event.fault !== undefined);
    if (
      isTrouble &&
      this.problems.unshift([localTime(this.wallTime()), describeEvent(event)]) > MOST_PROBLEMS
    )
      this.problems.pop();
  }
}
