import { barChart, columnChart, figure, yearChart, type Bar } from './charts';
import { sumOf } from './counts';
import { markup, type Markup } from './markup';
import { mostFirst, type Tally } from './tally';
import { yearsOf } from './years';

const DAY_MS = 86_400_000;
/** A longer gap between plays is left out of the chart: it is mostly a clock that was wrong. */
const LONGEST_GAP_DAYS = 62;
const MOST_FILES = 100;

const STYLE = markup`
body { max-width: 60rem; margin: 3rem auto; padding: 0 1.5rem; color: #1c2430; font: 16px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 2rem; letter-spacing: -0.02em; }
h2 { margin: 2.5rem 0 0.75rem; font-size: 1.15rem; }
p, summary { margin: 0.25rem 0; color: #566275; }
summary { font-size: 0.875rem; cursor: pointer; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th { width: 32%; font-weight: 400; text-align: left; overflow-wrap: anywhere; }
th, td { padding: 0.2rem 0; }
.count { width: 5rem; padding-right: 1rem; text-align: right; font-variant-numeric: tabular-nums; }
.bar div { height: 1rem; }
.bar div, .columns i { border-radius: 2px; background: #2c6fb0; print-color-adjust: exact; }
.columns { display: flex; font-size: 0.75rem; white-space: nowrap; break-inside: avoid; }
.columns div { display: flex; flex: 1; flex-direction: column; align-items: center; justify-content: end; min-width: 0; max-width: 6rem; }
.columns b { font-weight: 400; }
.columns i { width: 80%; }
.columns span { display: flex; justify-content: center; width: 100%; height: 1.75rem; border-top: 1px solid #c5ccd6; color: #566275; }
.year { margin-bottom: 2rem; font-size: 0.8125rem; font-variant-numeric: tabular-nums; }
.year :is(td, [scope=col]) { width: auto; text-align: center; }
.year th:first-child { width: 22%; }
.year :is(thead th, tfoot *, td:last-child) { font-weight: 600; }
.year tr:not(.stacks) { border-top: 1px solid #dde2e9; }
.year i { print-color-adjust: exact; }
.year th i { display: inline-block; width: 0.7rem; height: 0.7rem; margin-right: 0.5rem; border-radius: 2px; }
.stacks td { padding: 0; vertical-align: bottom; }
.stacks div { display: flex; flex-direction: column-reverse; margin: 0 15%; }
`;

const written = (day: string | number, options: Intl.DateTimeFormatOptions): string =>
  new Date(day).toLocaleDateString('en-GB', { ...options, timeZone: 'UTC' });
const inFull = (day: string | number): string => written(day, { dateStyle: 'full' });

/** Days with no plays are shown too. */
function dayBars({ byDay }: Tally): Bar[] {
  const times = [...byDay.keys()].sort().map((day) => Date.parse(day));
  return times.flatMap((time, index) => {
    const days = ((times[index + 1] ?? time + DAY_MS) - time) / DAY_MS;
    return Array.from({ length: days > LONGEST_GAP_DAYS ? 1 : days }, (_, later) => {
      const day = new Date(time + later * DAY_MS).toISOString().slice(0, 10);
      return {
        label: inFull(day),
        shortLabel: written(day, { day: 'numeric', month: 'short' }),
        count: byDay.get(day) ?? 0,
      };
    });
  });
}

const hourBars = ({ byHour }: Tally): Bar[] =>
  Array.from({ length: 24 }, (_, hour) => ({
    label: `${hour}:00 to ${hour}:59`,
    shortLabel: `${hour}`,
    count: byHour.get(hour) ?? 0,
  }));

function ranking(counts: Map<string, number>): Markup {
  const bars = mostFirst(counts).map(([label, count]) => ({ label, count }));
  const rest = bars.splice(MOST_FILES);
  const more = rest.length
    ? markup`<details><summary>${figure(rest.length)} more</summary>${barChart(rest)}</details>`
    : '';
  return markup`${barChart(bars)}${more}`;
}

export function summarise({ plays, byFile, byDay }: Tally): string {
  const days = [...byDay.keys()].sort();
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return 'No plays are in the log for this time.';
  const when = first === last ? `on ${inFull(first)}` : `from ${inFull(first)} to ${inFull(last)}`;
  return `${figure(plays)} ${plays === 1 ? 'play' : 'plays'} of ${figure(byFile.size)} ${byFile.size === 1 ? 'file' : 'files'}, ${when}.`;
}

/** One page that needs no other file, no script and no network. */
export function reportPage(tally: Tally, timeZone: string, player = ''): string {
  const { monthly } = tally.counts;
  const totals = new Map(
    monthly.map(({ section, key, months }) => [`${key} (${section})`, sumOf(Object.values(months))]),
  );
  const title = player ? `What was played on ${player}` : 'What was played';
  const section = (heading: string, chart: Markup, size: number): Markup | string =>
    size ? markup`<h2>${heading}</h2>\n${chart}\n` : '';
  const damage = tally.unreadableLines
    ? ` Lines of the log that could not be read: ${figure(tally.unreadableLines)}.`
    : '';
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<p>Times are in ${timeZone}.</p>
${section('Counters by month', markup`${yearsOf(monthly).map(yearChart)}`, monthly.length)}
${section('What the counters added', ranking(totals), totals.size)}
<h2>Plays that the log still holds</h2>
<p>${summarise(tally)} A file that loops by itself counts once.${damage}</p>
${section('Plays by file', ranking(tally.byFile), tally.plays)}
${section('Plays by day', columnChart(dayBars(tally)), tally.plays)}
${section('Plays by hour of the day', columnChart(hourBars(tally)), tally.plays)}
</html>
`.text;
}
