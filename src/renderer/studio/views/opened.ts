import { useMemo, useState } from 'preact/hooks';
import type { Place } from '../../../core/problem';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import { findAgain } from '../../../core/studio/playlist-edits';
import type { Sheet } from '../../../core/studio/sheet';
import type { ShowView, StateView } from '../../../core/studio/views';
import type { Studio } from '../page/connection';
import { sheetOf } from '../page/editing';

export type Tab = 'show' | 'timeline' | 'settings' | 'hours' | 'media' | 'files';

/** What is open beside the preview, and what is chosen in it. */
export interface Opened {
  tabs: { id: Tab; name: string }[];
  tab: Tab;
  /** The tab of the panel below. */
  report: string;
  /** The shows, and the playlists that they call. */
  files: string[];
  file: string | undefined;
  show: ShowView | undefined;
  playlist: PlaylistFile | undefined;
  sheet: Sheet | undefined;
  state: StateView | undefined;
  line: PlaylistLine | undefined;
  sought: Place | undefined;
  open: (tab: Tab) => void;
  openReport: (report: string) => void;
  openFile: (file: string) => void;
  chooseState: (state: Pick<StateView, 'name' | 'layer'>) => void;
  chooseLine: (line: PlaylistLine | undefined) => void;
  seek: (place: Place) => void;
}

interface Wishes {
  tab?: Tab;
  report: string;
  file?: string | undefined;
  state?: Pick<StateView, 'name' | 'layer'> | undefined;
  line?: PlaylistLine | undefined;
  sought?: Place;
}

export const DETAILS = 'details';
const SHOW_NAMES = { table: 'Diagram', playlist: 'Timeline', script: 'Script', schedule: 'Hours' };

export function useOpened({ card, live }: Studio): Opened {
  const [wishes, setWishes] = useState<Wishes>({ report: 'problems' });
  const wish = (more: Partial<Wishes>): void => setWishes((old) => ({ ...old, ...more }));
  const shows = card.shows.filter(({ kind }) => kind !== 'schedule');
  const files = [...new Set([...shows, ...card.playlists].map((one) => one.file))];
  const file = [wishes.file, live.show].find((one) => files.includes(one ?? '')) ?? files[0];
  const [show, playlist] = [
    shows.find((one) => one.file === file),
    card.playlists.find((one) => one.file === file),
  ];
  const sheet = useMemo(() => sheetOf(card, file ?? ''), [card, file]);
  const states = sheet?.table.states ?? [];
  const names: [Tab, string | false | undefined][] = [
    ['show', playlist ? 'Playlist' : show && SHOW_NAMES[show.kind]],
    ['timeline', playlist && show && 'Timeline'],
    ['settings', (playlist ?? sheet) && 'Settings'],
    ['hours', (card.hours ?? (show && show.kind !== 'script')) && 'Hours'],
    ['media', 'Media'],
    ['files', card.sources.length > 0 && 'Files'],
  ];
  const tabs = names.flatMap(([id, name]) => (name ? { id, name } : []));
  return {
    ...{ tabs, files, file, show, playlist, sheet, report: wishes.report, sought: wishes.sought },
    tab: (tabs.find(({ id }) => id === wishes.tab) ?? tabs[0])?.id ?? 'media',
    state:
      states.findLast(({ name, layer }) => name === wishes.state?.name && layer === wishes.state.layer) ??
      states[0],
    line: playlist && wishes.line && findAgain(playlist, wishes.line),
    open: (tab) => wish(tab === 'hours' ? { tab, report: DETAILS } : { tab }),
    openReport: (report) => wish({ report }),
    openFile: (other) => wish({ file: other, state: undefined, line: undefined }),
    chooseState: (state) => wish({ file, state, report: DETAILS }),
    chooseLine: (line) => wish({ file, line, tab: 'show', report: DETAILS }),
    seek: (place) => wish({ tab: 'files', sought: { ...place } }),
  };
}
