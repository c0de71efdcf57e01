import type { VNode } from 'preact';
import { BARE_FOLDER } from '../../../core/card/names';
import type { Place, Problem } from '../../../core/problem';
import { brokenControl } from '../../../core/studio/reloading';
import { addStates } from '../../../core/studio/table-edits';
import type { TableView } from '../../../core/studio/views';
import { Diagram } from '../diagram/diagram';
import { HoursForm } from '../editors/hours-form';
import { LineForm } from '../editors/line-form';
import { AddFiles, namesOf, playable } from '../editors/media-picker';
import { MediaView } from '../editors/media-view';
import { PlaylistView } from '../editors/playlist-view';
import { PlaylistSettings, TableSettings } from '../editors/settings-form';
import { StateForm } from '../editors/state-form';
import type { Uploads } from '../editors/uploads';
import type { Studio } from '../page/connection';
import { changeCard, editTable } from '../page/editing';
import { Act } from '../page/fields';
import { Choice, Tabs } from '../page/parts';
import { ProblemList } from '../panels/problem-list';
import { FilesView } from './files';
import { DETAILS, type Opened, type Tab } from './opened';
import { ScriptView } from './script';
import { Timeline } from './timeline';
import { Week } from './week';

type Props = Studio & { problems: Problem[]; opened: Opened; uploads: Uploads };

const linesOf = (some: Place[]): number[] => some.flatMap(({ line }) => line ?? []);

function TableDiagram({ table, ...props }: Props & { table: TableView }): VNode {
  const { card, live, problems, opened } = props;
  const { file, states } = table;
  const errors = problems.filter((one) => !card.isStale && one.file === file && one.severity === 'error');
  const add = (files: string[]): unknown =>
    editTable(file, `added a state for ${namesOf(files)}`, (sheet) => addStates(sheet, files));
  return (
    <Diagram
      key={file}
      table={table}
      lit={live.show === file ? linesOf(live.places) : []}
      faulty={linesOf(errors)}
      mediaVersion={card.mediaVersion}
      chosen={opened.report === DETAILS ? opened.state : undefined}
      choose={opened.chooseState}
    >
      <AddFiles {...props} label="Add states" without={states.map(({ name }) => name)} onAdd={add} />
    </Diagram>
  );
}

function Content(props: Props): VNode | null {
  const { card, live, opened } = props;
  const { tab, show, playlist, sheet } = opened;
  if (tab === 'media') return <MediaView {...props} />;
  if (tab === 'files') return <FilesView {...props} sought={opened.sought} seek={opened.seek} />;
  if (tab === 'hours') return <Week {...props} />;
  if (tab === 'settings')
    return playlist ? (
      <PlaylistSettings {...props} playlist={playlist} />
    ) : sheet ? (
      <TableSettings {...props} sheet={sheet} />
    ) : null;
  if (tab === 'show' && playlist)
    return <PlaylistView {...props} playlist={playlist} chosen={opened.line} choose={opened.chooseLine} />;
  if (show?.kind === 'playlist')
    return (
      <Timeline
        playlist={show}
        now={live.show === show.file ? live.places[0] : undefined}
        mediaVersion={card.mediaVersion}
      />
    );
  return show?.kind === 'table' ? <TableDiagram {...props} table={show} /> : <ScriptView {...props} />;
}

/** What a card with no show of its own needs: to have its control file mended, or to be given one. */
function Beginning({ card, media, problems, opened }: Props): VNode | null {
  const broken = card.isStale ? undefined : brokenControl(problems, opened.files);
  if (broken)
    return (
      <div class="broken" role="alert">
        <h2>{broken} has a fault, so it does not play.</h2>
        <ProblemList
          problems={problems.filter(({ file, severity }) => file === broken && severity === 'error')}
          sources={card.sources}
          seek={opened.seek}
        />
      </div>
    );
  if (opened.file !== BARE_FOLDER || !playable(media).length || opened.tab === 'hours') return null;
  const start = (kind: 'playlist' | 'table') => () =>
    changeCard(() => ({ do: 'start-from-folder', kind })).then((isDone) => isDone && opened.open('show'));
  return (
    <div class="starter">
      <p>
        <b>This folder plays in name order.</b>
      </p>
      <Act class="primary" onAct={start('table')}>
        Start a touch kiosk
      </Act>
      <Act class="primary" onAct={start('playlist')}>
        Start a playlist
      </Act>
    </div>
  );
}

/** The form for what is chosen in the open tab. */
export function detailsOf(props: Studio & { opened: Opened }): { name: string; form: VNode } | undefined {
  const { tab, playlist, line, sheet, state } = props.opened;
  if (tab === 'hours') return { name: 'Opening hours', form: <HoursForm {...props} /> };
  if (tab !== 'show') return undefined;
  if (playlist) return { name: 'Line', form: <LineForm {...{ playlist, line }} /> };
  return sheet && state && { name: 'State', form: <StateForm key={state.name} {...{ sheet, state }} /> };
}

export function CardPanel(props: Props): VNode {
  const { tabs, tab, files, file = '', open, openFile } = props.opened;
  const aside = files.length > 1 && (
    <>
      <span class="spacer" />
      <Choice label="Show" value={file} options={files.map((one) => [one, one])} onChange={openFile} />
    </>
  );
  return (
    <Tabs label="The card" tabs={tabs} open={tab} onOpen={(id) => open(id as Tab)} aside={aside}>
      <Beginning {...props} />
      <Content {...props} />
    </Tabs>
  );
}
