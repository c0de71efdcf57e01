import { DAY_MINUTES } from '../hours/calendar';
import { spansOn, type Period } from '../hours/period';
import { byMinute } from './by-minute';
import type { Slot, Timetable } from './schedule';

type Hours = Slot & { period: Period | 'otherwise' };

const rankOf = ({ period }: Hours): number => (period === 'otherwise' ? 0 : period.dates.length ? 2 : 1);

/** Says which line of opening hours holds when. One with dates beats one without, and otherwise the later wins. */
export class OpeningHours<Entry extends Hours> implements Timetable<Entry> {
  readonly playingAt: (minute: number) => Entry | undefined;

  constructor(entries: Entry[]) {
    const ranked = [...entries].sort((a, b) => rankOf(a) - rankOf(b));
    this.playingAt = byMinute((day) => {
      const winners = new Array<Entry | undefined>(DAY_MINUTES).fill(undefined);
      for (const entry of ranked) {
        if (entry.period === 'otherwise') winners.fill(entry);
        else for (const [start, end] of spansOn(entry.period, day)) winners.fill(entry, start, end);
      }
      return winners;
    });
  }

  startingAt(minute: number): Entry | undefined {
    const entry = this.playingAt(minute);
    return entry?.file === this.playingAt(minute - 1)?.file ? undefined : entry;
  }
}
