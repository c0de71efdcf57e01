import { describeEvent, type PlayerEvent, type StickLoading } from '../../core/events';
import { quote } from '../../core/problem';
import type { Rows } from '../../core/stage/operator';

const MOST_PROBLEMS = 100;

export const localTime = (wallTime: number): string => new Date(wallTime).toLocaleString('sv-SE');

/** What the operator screen tells of the log. */
export class RecentEvents {
  private troubles: { row: Rows[0]; about: StickLoading | undefined }[] = [];

  constructor(private readonly wallTime: () => number) {}

  /** Newest first. Those of a card that has gone, or has been loaded again, are left out. */
  get problems(): Rows {
    return this.current.map(({ row }) => row);
  }

  onEvent(event: PlayerEvent, about?: StickLoading): void {
    if (event.type !== 'problem' && !(event.type === 'status' && event.fault)) return;
    const text = `${about ? `On ${quote(about.name)}, ` : ''}${describeEvent(event)}`;
    this.troubles = [{ row: [localTime(this.wallTime()), text] as Rows[0], about }, ...this.current].slice(
      0,
      MOST_PROBLEMS,
    );
  }

  private get current(): RecentEvents['troubles'] {
    return this.troubles.filter(({ about }) => !about?.isOver);
  }
}
