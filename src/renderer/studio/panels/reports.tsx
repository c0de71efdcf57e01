import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Place, Problem } from '../../../core/problem';
import type { Live } from '../../../core/studio/messages';
import { tellPreview, type Studio } from '../page/connection';
import { Tabs } from '../page/parts';
import { LogLines } from './log-lines';
import { ProblemList } from './problem-list';

function Counters({ counters }: Pick<Live, 'counters'>): VNode {
  if (!counters.length)
    return <p class="empty">Nothing has been counted. These counters are the preview’s own.</p>;
  return (
    <table class="plain">
      <thead>
        <tr>
          <th>Section</th>
          <th>Key</th>
          <th>Value</th>
        </tr>
      </thead>
      <tbody>
        {counters.map((row) => (
          <tr key={row.slice(0, 2).join('\n')}>
            {row.map((text) => (
              <td>{text}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface Props extends Studio {
  problems: Problem[];
  seek: (place: Place) => void;
  /** Of what is chosen in the panel above. */
  details: { id: string; name: string; form: VNode } | undefined;
  wanted: string;
  setOpen: (id: string) => void;
}

export function Reports({ card, live, log, problems, seek, details, wanted, setOpen }: Props): VNode {
  const worst = ['error', 'warning', 'note'].find((one) => problems.some(({ severity }) => severity === one));
  const list = useMemo(
    () => <ProblemList problems={problems} sources={card.sources} seek={seek} />,
    [card, problems.length],
  );
  const tabs = [
    ...(details ? [details] : []),
    {
      id: 'problems',
      name: <>Problems {!!worst && <span class={`badge ${worst}`}>{problems.length}</span>}</>,
    },
    { id: 'log', name: 'Log' },
    { id: 'counters', name: 'Counters' },
  ];
  const open = tabs.some(({ id }) => id === wanted) ? wanted : 'problems';
  const aside = open === 'counters' && (
    <button onClick={() => tellPreview({ do: 'clear-counters' })}>Clear</button>
  );
  return (
    <Tabs label="Reports" tabs={tabs} open={open} onOpen={setOpen} aside={aside}>
      {open === details?.id && details.form}
      {open === 'problems' &&
        (worst ? (
          list
        ) : (
          <p class="empty">{card.isChecking ? 'Checking the media…' : 'No problems found.'}</p>
        ))}
      {open === 'log' && <LogLines label="Log" lines={log} whenEmpty="Nothing has happened yet." />}
      {open === 'counters' && <Counters counters={live.counters} />}
    </Tabs>
  );
}
