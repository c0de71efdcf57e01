import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { BARE_FOLDER } from '../../../core/card/names';
import type { Place, Problem } from '../../../core/problem';
import type { ShowView } from '../../../core/studio/views';
import { Diagram } from '../diagram/diagram';
import { changeCard, tellPreview, type Studio } from '../page/connection';
import { Choice, Tabs } from '../page/parts';
import { ScriptView } from './script';
import { SourceView } from './source';
import { Timeline } from './timeline';
import { Week } from './week';

type Props = Studio & {
  problems: Problem[];
  sought: Place | undefined;
  refused: (why: string | null) => void;
};

const PICTURES = { table: 'Diagram', playlist: 'Timeline', schedule: 'Week', script: 'Script' };

function Picture({ show, ...studio }: Props & { show: ShowView }): VNode {
  const { card, live, problems } = studio;
  const places = live.show === show.file ? live.places : [];
  if (show.kind === 'script') return <ScriptView {...studio} />;
  if (show.kind === 'schedule') return <Week entries={show.entries} live={live} />;
  if (show.kind === 'playlist')
    return <Timeline playlist={show} now={places[0]} mediaVersion={card.mediaVersion} />;
  const errors = problems.filter(
    ({ file, severity }) => !card.isStale && file === show.file && severity === 'error',
  );
  const linesOf = (some: Place[]): number[] => some.flatMap(({ line }) => line ?? []);
  return (
    <Diagram
      key={show.file}
      table={show}
      lit={linesOf(places)}
      faulty={linesOf(errors)}
      mediaVersion={card.mediaVersion}
    />
  );
}

function Starter({ refused }: Pick<Props, 'refused'>): VNode {
  const start = (kind: 'playlist' | 'table') => () =>
    void changeCard({ do: 'start-from-folder', kind }).then(refused);
  return (
    <div class="starter">
      <p>
        <b>This folder plays in name order.</b> For more than that, give it a control file.
      </p>
      <button class="primary" onClick={start('table')}>
        Start a touch kiosk
      </button>
      <button onClick={start('playlist')}>Start a playlist</button>
    </div>
  );
}

/** The picture of the card, and its files. */
export function CardPanel(props: Props): VNode {
  const { card, live, problems, sought } = props;
  const [wanted, setOpen] = useState('own');
  const [chosen, setChosen] = useState({ file: '', part: '' });
  const [own, ...parts] = card.shows;
  const part =
    parts.find(({ file }) => file === chosen.part) ??
    parts.find(({ file }) => file === live.show) ??
    parts[0];
  const source = card.sources.find(({ file }) => file === chosen.file) ?? card.sources[0];
  useEffect(() => {
    if (!sought) return;
    setChosen({ ...chosen, file: sought.file });
    setOpen('files');
  }, [sought]);
  const tabs = [
    { id: 'own', name: own ? PICTURES[own.kind] : 'Card' },
    ...(part ? [{ id: 'part', name: 'Its shows' }] : []),
    ...(source ? [{ id: 'files', name: card.sources.length > 1 ? 'Files' : source.file }] : []),
  ];
  const open = tabs.some(({ id }) => id === wanted) ? wanted : 'own';
  const show = open === 'own' ? own : open === 'part' ? part : undefined;
  const [key, files, current] =
    open === 'part' ? (['part', parts, part] as const) : (['file', card.sources, source] as const);
  const aside = (
    <>
      <span class="spacer" />
      {live.isOffSchedule && (
        <button onClick={() => tellPreview({ do: 'restart' })}>Back to the schedule</button>
      )}
      {open !== 'own' && files.length > 1 && (
        <Choice
          label="File"
          value={current?.file ?? ''}
          options={files.map(({ file }) => [file, file])}
          onChange={(file) => setChosen({ ...chosen, [key]: file })}
        />
      )}
    </>
  );
  return (
    <Tabs label="The card" tabs={tabs} open={open} onOpen={setOpen} aside={aside}>
      {show?.file === BARE_FOLDER && <Starter refused={props.refused} />}
      {show && <Picture {...props} show={show} />}
      {open === 'files' && source && <SourceView source={source} marked={sought} problems={problems} />}
      {open === 'own' && !own && (
        <p class="empty">Copy pictures, videos or sound files into this folder, and they appear here.</p>
      )}
    </Tabs>
  );
}
