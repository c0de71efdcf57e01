import { DEFAULT_LOOK, type Look, type Screen } from '../card/look';
import type { Canvas } from '../card/video-mode';
import { wholeFile, type Place } from '../problem';
import type { Content } from '../program';

export type Action =
  | { do: 'play'; content: Content }
  | { do: 'call'; file: string }
  | { do: 'look'; change: Partial<Look> }
  | { do: 'screen'; change: Partial<Screen> }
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

/** A playlist with all that it calls. A bare folder and a lone video are shows too. */
export interface Show {
  top: Playlist;
  called: ReadonlyMap<string, Playlist>;
  look: Look;
  debug: boolean;
  loopsByItself: boolean;
  /** Each media file with the place that first names it, in order of need. */
  uses: ReadonlyMap<string, Place>;
}

export function showOfFiles(files: string[], { loopsByItself }: { loopsByItself: boolean }): Show {
  return {
    top: files.map((file) => ({
      action: { do: 'play', content: { file } },
      place: wholeFile(file),
      text: file,
    })),
    called: new Map(),
    look: DEFAULT_LOOK,
    debug: false,
    loopsByItself,
    uses: new Map(files.map((file) => [file, wholeFile(file)])),
  };
}
