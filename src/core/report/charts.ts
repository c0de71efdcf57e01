import { markup, type Markup } from './markup';
import { MONTHS, type Year } from './years';

export interface Bar {
  label: string;
  /** Under a column, where there is room for it. */
  shortLabel?: string;
  count: number;
}

const MOST_LABELS = 24;
const MOST_DATE_LABELS = 12;

export const figure = (count: number): string => count.toLocaleString('en');

const highest = (bars: Bar[]): number => bars.reduce((most, { count }) => Math.max(most, count), 1);

/** A table whose rows are also bars. */
export function barChart(bars: Bar[]): Markup {
  const most = highest(bars);
  const rows = bars.map(
    ({ label, count }) =>
      markup`<tr><th scope="row">${label}</th><td class="count">${figure(count)}</td><td class="bar"><div style="width:${((100 * count) / most).toFixed(2)}%"></div></td></tr>\n`,
  );
  return markup`<table>${rows}</table>`;
}

/** Columns along a line of time, with their figures in a table below. */
export function columnChart(bars: Bar[]): Markup {
  const most = highest(bars);
  const isWide = bars.some(({ shortLabel = '' }) => shortLabel.length > 2);
  const labelEvery = Math.ceil(bars.length / (isWide ? MOST_DATE_LABELS : MOST_LABELS));
  const columns = bars.map(({ label, shortLabel = label, count }, index) => {
    const value = count && (bars.length <= MOST_LABELS || count === most) ? figure(count) : '';
    return markup`<div title="${label}: ${figure(count)}"><b>${value}</b><i style="height:${((160 * count) / most).toFixed(1)}px"></i><span>${index % labelEvery ? '' : shortLabel}</span></div>\n`;
  });
  return markup`<div class="columns" aria-hidden="true">${columns}</div><details><summary>Figures</summary>${barChart(bars)}</details>`;
}

/** A table of counters by month, whose head is a chart of them. */
export function yearChart({ year, rows, sums, total, columns }: Year): Markup {
  const cells = (counts: number[]): Markup[] =>
    counts.map((count) => markup`<td>${count ? figure(count) : ''}</td>`);
  const stacks = columns.map(
    (parts) =>
      markup`<td><div>${parts.map(({ colour, share }) => markup`<i style="height:${(160 * share).toFixed(1)}px;background:${colour}"></i>`)}</div></td>`,
  );
  const lines = rows.map(
    (row) =>
      markup`<tr><th scope="row"><i style="background:${row.colour}"></i>${row.label}</th>${cells([...row.counts, row.total])}</tr>\n`,
  );
  return markup`<table class="year">
<thead><tr class="stacks" aria-hidden="true"><th></th>${stacks}<td></td></tr>
<tr><th>${year}</th>${[...MONTHS, 'Total'].map((month) => markup`<th scope="col">${month}</th>`)}</tr></thead>
<tbody>${lines}</tbody>
<tfoot><tr><th scope="row">All counters</th>${cells([...sums, total])}</tr></tfoot>
</table>\n`;
}
