import * as z from 'zod/mini';
import { compareNames } from '../card/names';
import { csvText } from '../csv-text';
import { Counts, isIn, localDay, twoDigits, type Period } from './counts';

const loggedPlay = z.object({ type: z.literal('play'), time: z.string(), file: z.string() });

const add = <Key>(counts: Map<Key, number>, key: Key): unknown => counts.set(key, (counts.get(key) ?? 0) + 1);

export const mostFirst = (counts: Map<string, number>): [string, number][] =>
  [...counts].sort(([a, many], [b, more]) => more - many || compareNames(a, b));

/** Counts the plays of an event log by local time, and sets the lasting counts beside them. */
export class Tally {
  readonly byFile = new Map<string, number>();
  readonly byDay = new Map<string, number>();
  readonly byHour = new Map<number, number>();
  readonly counts: Counts;
  plays = 0;
  unreadableLines = 0;
  /** Keyed by day, hour and file together. */
  private readonly cells = new Map<string, number>();

  constructor(
    readonly period: Period = {},
    counts = new Counts(),
  ) {
    this.counts = counts.within(period);
  }

  /** Takes one parsed line of the log; undefined stands for one that could not be parsed. */
  add(line: unknown): void {
    const event = loggedPlay.safeParse(line).data;
    const time = new Date(event?.time ?? 0);
    if (line === undefined || Number.isNaN(time.getTime())) this.unreadableLines++;
    if (!event || Number.isNaN(time.getTime())) return;
    const day = localDay(time);
    if (!isIn(day, this.period)) return;
    this.plays++;
    add(this.byFile, event.file);
    add(this.byDay, day);
    add(this.byHour, time.getHours());
    add(this.cells, `${day} ${twoDigits(time.getHours())} ${event.file}`);
  }

  /** One row for each day, hour and file, and then for each day and counter: what a pivot table wants. */
  csv(): string {
    const rows = [...this.cells]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([cell, plays]) => {
        const [day = '', hour, ...file] = cell.split(' ');
        return [day, Number(hour), file.join(' '), plays];
      });
    const head = ['day', 'hour', 'file', 'plays'];
    const counted = this.counts.daily
      .flatMap(({ section, key, days }) =>
        Object.entries(days).map(([day, count]) => ({ day, section, key, count })),
      )
      .sort((a, b) => compareNames(a.day, b.day) || compareNames(a.key, b.key))
      .map(({ day, section, key, count }) => [day, '', '', 0, section, key, count]);
    if (!counted.length) return csvText([head, ...rows]);
    return csvText([
      [...head, 'section', 'counter', 'count'],
      ...rows.map((row) => [...row, '', '', 0]),
      ...counted,
    ]);
  }
}
