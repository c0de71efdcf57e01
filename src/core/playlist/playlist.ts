import { DEFAULT_LOOK, type Look, type ScreenSettings } from '../card/look';
import { kindByName } from '../card/names';
import type { Canvas } from '../card/video-mode';
import { staysUp } from '../media-kinds';
import { wholeFile, type Place } from '../problem';
import { noContents, type Contents } from '../show/contents';
import type { Content } from '../show/program';

export type Action =
  | { do: 'play'; content: Content }
  | { do: 'call'; file: string }
  | { do: 'look'; change: Partial<Look> }
  | { do: 'screen'; change: Partial<ScreenSettings> }
  | { do: 'lights'; on: readonly number[]; off: readonly number[] }
  | { do: 'print'; text: string }
  | { do: 'pause'; ms: number }
  | { do: 'waitForButton' }
  | { do: 'stop' }
  // These two act on loading, wherever they stand.
  | { do: 'videoMode'; canvas: Canvas }
  | { do: 'debug' }
  | { do: 'nothing' };

export interface Line {
  action: Action;
  place: Place;
  text: string;
}

export type Playlist = readonly Line[];

/** A playlist with all that it calls. A bare folder and a lone file are played as playlists too. */
export interface PlaylistShow extends Contents {
  kind: 'playlist';
  top: Playlist;
  called: ReadonlyMap<string, Playlist>;
  look: Look;
  debug: boolean;
  loopsByItself: boolean;
}

export function showOfLines(top: Playlist, called = new Map<string, Playlist>()): PlaylistShow {
  return {
    kind: 'playlist',
    ...noContents(),
    top,
    called,
    look: DEFAULT_LOOK,
    debug: false,
    loopsByItself: false,
  };
}

export function showOfFiles(files: string[], placeOf: (file: string) => Place = wholeFile): PlaylistShow {
  const lines = files.map((file): Line => ({
    action: { do: 'play', content: { file } },
    place: placeOf(file),
    text: file,
  }));
  return {
    ...showOfLines(lines),
    namesMedia: true,
    uses: new Map(files.map((file) => [file, placeOf(file)])),
  };
}

/** A video or sound loops, and a still stays. */
export function showOfOneFile(file: string, place: Place): PlaylistShow {
  const show = { ...showOfFiles([file], () => place), loopsByItself: true };
  if (!staysUp({ kind: kindByName(file) })) return show;
  return { ...show, top: [...show.top, { action: { do: 'stop' }, place, text: file }] };
}
