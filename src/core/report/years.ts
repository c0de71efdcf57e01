import { sumOf, twoDigits, type MonthlyCounts } from './counts';

export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** For the counters with the most, and then one for all the others. They differ in lightness too. */
const COLOURS = ['#1f5fbf', '#e69f00', '#009e73', '#8cc4ec', '#b3401e', '#cc79a7', '#5b3f95'];
const OTHERS_COLOUR = '#aab2bf';

export interface YearRow {
  label: string;
  colour: string;
  /** For January to December. */
  counts: number[];
  total: number;
}

/** One table, and its chart. */
export interface Year {
  year: string;
  rows: YearRow[];
  sums: number[];
  total: number;
  /** For each month, the parts of its column from the foot up. The highest column's shares come to 1. */
  columns: { colour: string; share: number }[][];
}

/** Newest first. A counter has the same colour in each. `counters` are summed, with the most first. */
export function yearsOf(counters: MonthlyCounts): Year[] {
  const hasSections = new Set(counters.map(({ section }) => section)).size > 1;
  const years = new Set(
    counters.flatMap(({ months }) => Object.keys(months).map((month) => month.slice(0, 4))),
  );
  return [...years]
    .sort()
    .reverse()
    .map((year) => {
      const rows = counters.flatMap(({ section, key, months }, rank) => {
        const counts = MONTHS.map((_, at) => months[`${year}-${twoDigits(at + 1)}`] ?? 0);
        const [label, total] = [hasSections ? `${key} (${section})` : key, sumOf(counts)];
        return total ? { label, colour: COLOURS[rank] ?? OTHERS_COLOUR, counts, total } : [];
      });
      const sumIn = (month: number, some: YearRow[]): number =>
        sumOf(some.map(({ counts }) => counts[month] ?? 0));
      const sums = MONTHS.map((_, month) => sumIn(month, rows));
      const columns = MONTHS.map((_, month) =>
        [...COLOURS, OTHERS_COLOUR].flatMap((colour) => {
          const count = sumIn(
            month,
            rows.filter((row) => row.colour === colour),
          );
          return count ? { colour, share: count / Math.max(...sums) } : [];
        }),
      );
      return { year, rows, sums, columns, total: sumOf(sums) };
    });
}
