import { describeEvent, type PlayerEvent, type StickLoading } from '../../core/events';
import { LONGEST_TEXT, type Health } from '../../core/fleet/status';
import { error, problemAt, quote, wholeFile, type Problem } from '../../core/problem';
import type { Rows } from '../../core/stage/operator';

const MOST_PROBLEMS = 100;

export const localTime = (wallTime: number): string => new Date(wallTime).toLocaleString('sv-SE');

/** What the operator screen and the status tell of the log. */
export class RecentEvents {
  private troubles: { row: Rows[0]; problem: Problem; time: number; about: StickLoading | undefined }[] = [];

  constructor(private readonly wallTime: () => number) {}

  /** Newest first. Those of a card that has gone, or has been loaded again, are left out. */
  get problems(): Rows {
    return this.current.map(({ row }) => row);
  }

  /** The same, with the fields of `check`. */
  get details(): Health['problems'] {
    return this.current.map(({ problem: { severity, code, file, line, column, message }, time }) => ({
      ...{ severity, code, line, column, time: new Date(time).toISOString() },
      ...{ file: file.slice(0, LONGEST_TEXT), message: message.slice(0, LONGEST_TEXT) },
    }));
  }

  onEvent(event: PlayerEvent, about?: StickLoading): void {
    const problem =
      event.type === 'status' && event.fault
        ? problemAt(wholeFile('the player'), error(event.fault, event.text))
        : event;
    if (!('severity' in problem)) return;
    const time = this.wallTime();
    const row: Rows[0] = [
      localTime(time),
      `${about?.name === undefined ? '' : `On ${quote(about.name)}, `}${describeEvent(event)}`,
    ];
    this.troubles = [{ row, problem, time, about }, ...this.current].slice(0, MOST_PROBLEMS);
  }

  private get current(): RecentEvents['troubles'] {
    return this.troubles.filter(({ about }) => !about?.isOver);
  }
}
