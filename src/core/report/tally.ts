import * as z from 'zod/mini';
import { compareNames } from '../card/names';
import { csvText } from '../csv-text';

const loggedEvent = z.union([
  z.object({ type: z.literal('play'), time: z.string(), file: z.string() }),
  z.object({ type: z.literal('counter'), time: z.string(), section: z.string(), key: z.string() }),
]);

/** Local days, as 2031-12-22. Both ends count. */
export interface Period {
  from?: string;
  to?: string;
}

const twoDigits = (number: number): string => String(number).padStart(2, '0');

export const localDay = (time: Date): string =>
  `${time.getFullYear()}-${twoDigits(time.getMonth() + 1)}-${twoDigits(time.getDate())}`;

const add = <Key>(counts: Map<Key, number>, key: Key): unknown => counts.set(key, (counts.get(key) ?? 0) + 1);

export const mostFirst = (counts: Map<string, number>): [string, number][] =>
  [...counts].sort(([a, many], [b, more]) => more - many || compareNames(a, b));

/** Counts the plays and counters of an event log, by local time. */
export class Tally {
  readonly byFile = new Map<string, number>();
  readonly byDay = new Map<string, number>();
  readonly byHour = new Map<number, number>();
  /** How often each rose. */
  readonly counters = new Map<string, number>();
  plays = 0;
  unreadableLines = 0;
  /** Keyed by day, hour and file together. */
  private readonly cells = new Map<string, number>();

  constructor(readonly period: Period = {}) {}

  /** Takes one parsed line of the log; undefined stands for one that could not be parsed. */
  add(line: unknown): void {
    const event = loggedEvent.safeParse(line).data;
    const time = new Date(event?.time ?? 0);
    if (line === undefined || Number.isNaN(time.getTime())) this.unreadableLines++;
    if (!event || Number.isNaN(time.getTime())) return;
    const day = localDay(time);
    if (day < (this.period.from ?? day) || day > (this.period.to ?? day)) return;
    if (event.type === 'counter') {
      add(this.counters, `${event.key} (${event.section})`);
      return;
    }
    this.plays++;
    add(this.byFile, event.file);
    add(this.byDay, day);
    add(this.byHour, time.getHours());
    add(this.cells, `${day} ${twoDigits(time.getHours())} ${event.file}`);
  }

  /** One row for each day, hour and file: what a pivot table wants. */
  csv(): string {
    const rows = [...this.cells]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([cell, plays]) => {
        const [day = '', hour, ...file] = cell.split(' ');
        return [day, Number(hour), file.join(' '), plays];
      });
    return csvText([['day', 'hour', 'file', 'plays'], ...rows]);
  }
}
