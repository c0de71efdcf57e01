import * as z from 'zod/mini';
import { compareNames, foldName } from '../card/names';

const timesBy = (period: RegExp): z.ZodMiniType<Record<string, number>> =>
  z.record(z.string().check(z.regex(period)), z.int().check(z.gte(0)));

const named = { section: z.string(), key: z.string() };
export const dailyCounts = z.array(z.object({ ...named, days: timesBy(/^\d{4}-\d\d-\d\d$/) }));
export const monthlyCounts = z.array(z.object({ ...named, months: timesBy(/^\d{4}-(0[1-9]|1[0-2])$/) }));
export type DailyCounts = z.infer<typeof dailyCounts>;
export type MonthlyCounts = z.infer<typeof monthlyCounts>;

/** Local days, as 2031-12-22. Both ends count. */
export interface Period {
  from?: string;
  to?: string;
}

export const isIn = (day: string, { from = day, to = day }: Period): boolean => day >= from && day <= to;

export const twoDigits = (number: number): string => String(number).padStart(2, '0');

export const localDay = (time: Date): string =>
  `${time.getFullYear()}-${twoDigits(time.getMonth() + 1)}-${twoDigits(time.getDate())}`;

export const sumOf = (numbers: number[]): number => numbers.reduce((sum, one) => sum + one, 0);

/** As in the registry, names ignore case. */
const idOf = ({ section, key }: { section: string; key: string }): string =>
  foldName(JSON.stringify([section, key]));

/** Adds up the rows that are for the same counter. The counter with the most comes first. */
export function sumMonths(rows: MonthlyCounts): MonthlyCounts {
  const sums = new Map<string, MonthlyCounts[0]>();
  for (const row of rows) {
    const sum = sums.get(idOf(row)) ?? { ...row, months: {} };
    sums.set(idOf(row), sum);
    for (const [month, count] of Object.entries(row.months))
      sum.months[month] = (sum.months[month] ?? 0) + count;
  }
  return [...sums.values()]
    .map((row) => ({ row, total: sumOf(Object.values(row.months)) }))
    .sort((a, b) => b.total - a.total || compareNames(a.row.key, b.row.key))
    .map(({ row }) => row);
}

/** How often each counter rose on each day. Clearing the registry does not touch it. */
export class Counts {
  private readonly counters = new Map<string, DailyCounts[0]>();

  constructor(stored: DailyCounts = []) {
    for (const { days, ...name } of stored)
      for (const [day, count] of Object.entries(days)) this.add(name, day, count);
  }

  get daily(): DailyCounts {
    return [...this.counters.values()];
  }

  get monthly(): MonthlyCounts {
    return sumMonths(
      this.daily.map(({ section, key, days }) => {
        const months: Record<string, number> = {};
        for (const [day, count] of Object.entries(days))
          months[day.slice(0, 7)] = (months[day.slice(0, 7)] ?? 0) + count;
        return { section, key, months };
      }),
    );
  }

  add({ section, key }: { section: string; key: string }, day: string, count = 1): void {
    const counter = this.counters.get(idOf({ section, key })) ?? { section, key, days: {} };
    this.counters.set(idOf(counter), counter);
    counter.days[day] = (counter.days[day] ?? 0) + count;
  }

  within(period: Period): Counts {
    const inPeriod = (days: Record<string, number>): Record<string, number> =>
      Object.fromEntries(Object.entries(days).filter(([day]) => isIn(day, period)));
    return new Counts(this.daily.map((counter) => ({ ...counter, days: inPeriod(counter.days) })));
  }
}
