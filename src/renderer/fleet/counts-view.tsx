import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { figure } from '../../core/report/charts';
import { MONTHS, yearsOf, type Year } from '../../core/report/years';
import { ask } from './connection';
import { Line, Told, useWork } from './parts';

const ASK_EVERY_MS = 10_000;
const MOST_ROWS = 200;

const cells = (counts: number[]): VNode[] =>
  counts.map((count, at) => <td key={at}>{count ? figure(count) : ''}</td>);

const YearTable = ({ year, rows, sums, total, columns }: Year): VNode => (
  <section class="sheet year" aria-label={year}>
    <table>
      <thead>
        <tr class="stacks" aria-hidden="true">
          <th />
          <td />
          {columns.map((parts, month) => (
            <td key={month}>
              <div>
                {parts.map(({ colour, share }) => (
                  <i key={colour} style={{ height: `${10 * share}rem`, background: colour }} />
                ))}
              </div>
            </td>
          ))}
        </tr>
        <tr>
          {[year, 'Total', ...MONTHS].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, MOST_ROWS).map((row) => (
          <tr key={row.label}>
            <th scope="row">
              <i style={{ background: row.colour }} />
              {row.label}
            </th>
            {cells([row.total, ...row.counts])}
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">All {rows.length > MOST_ROWS && figure(rows.length)} counters</th>
          {cells([total, ...sums])}
        </tr>
      </tfoot>
    </table>
  </section>
);

export function CountsView(): VNode {
  const [years, setYears] = useState<Year[]>();
  const [token, setToken] = useState('');
  const { outcome, run } = useWork();
  useEffect(() => {
    const load = (): void =>
      void ask('counts', {}).then(
        (counts) => setYears(yearsOf(counts)),
        () => undefined,
      );
    const timer = setInterval(load, ASK_EVERY_MS);
    load();
    return () => clearInterval(timer);
  }, []);
  return (
    <>
      <div class="toolbar">
        <p class="quiet">What the cards’ counters have counted, on all players together.</p>
        <span class="spacer" />
        <button onClick={() => run(() => ask('metrics-token', {}).then(setToken))}>For Prometheus</button>
        <a class="button" href="api/counts.csv" download="vitrine-counts.csv">
          Download CSV
        </a>
      </div>
      <Told outcome={outcome} />
      {!!token && (
        <section class="sheet stack">
          <p>
            Prometheus reads {new URL('metrics', location.href).href} with this bearer token, which allows
            nothing else.
          </p>
          <Line label="The token for Prometheus" text={token} />
        </section>
      )}
      {years?.map((year) => (
        <YearTable key={year.year} {...year} />
      ))}
      {years?.length === 0 && <p class="empty">Nothing has been counted yet.</p>}
    </>
  );
}
