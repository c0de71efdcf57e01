import { DEFAULT_LOOK, type Look, type ScreenSettings } from '../card/look';
import { extensionOf, kindByName } from '../card/names';
import type { Canvas } from '../card/video-mode';
import type { Period } from '../hours/period';
import type { Area, CardMedia } from '../media';
import { staysUp } from '../media-kinds';
import type { Place } from '../problem';
import { addContent, addNeedsOfPages, noContents, type Contents } from '../show/contents';
import type { Drawing, TextStyle, ZoneText } from '../show/drawings';
import { defaultPorts, type PortChange, type PortSetup } from '../show/port-setup';
import type { Content, Message, Ports } from '../show/program';

/** What may follow a file's name on its line. */
export interface Terms {
  forMs?: number;
  /** It plays only while all of these hold. */
  during?: Period[];
}

export interface PlayAction extends Terms {
  do: 'play';
  content: Content;
  /** For a sound, while no picture has been shown. */
  backdrop?: Content;
}

/** These are gone once a playlist has been split into its zones. A zone with no `text` plays media. */
export type ZoneAction =
  | { do: 'zone'; area: Area; text?: ZoneText }
  | { do: 'style'; change: Partial<TextStyle> }
  | { do: 'string'; text: string }
  | { do: 'refresh'; ms: number };

export type Action =
  | PlayAction
  | { do: 'shuffle'; isOn: boolean }
  /** With no files, it stops. */
  | { do: 'music'; files: string[] }
  | { do: 'send'; message: Message }
  | { do: 'draw'; id: number; drawing: Drawing | null }
  | { do: 'call'; file: string }
  | { do: 'look'; change: Partial<Look> }
  | { do: 'screen'; change: Partial<ScreenSettings> }
  | { do: 'lights'; on: readonly number[]; off: readonly number[] }
  | { do: 'print'; text: string }
  | { do: 'pause'; ms: number }
  | { do: 'waitForButton' }
  | { do: 'stop' }
  // The rest act on loading, wherever they stand.
  | ZoneAction
  | { do: 'allow'; origins: string[] }
  | { do: 'ports'; change: PortChange }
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
  /** With zones, this has the lines before the first of them. */
  top: Playlist;
  /** Those that play media, each with its depth. */
  zones: { top: Playlist; depth: number }[];
  called: ReadonlyMap<string, Playlist>;
  look: Look;
  debug: boolean;
  loopsByItself: boolean;
  ports: Ports;
  /** For the ports that a page listens to. */
  portSetup: PortSetup;
}

export function showOfLines(top: Playlist, called = new Map<string, Playlist>()): PlaylistShow {
  return {
    kind: 'playlist',
    ...noContents(),
    top,
    zones: [],
    portSetup: defaultPorts(),
    called,
    look: DEFAULT_LOOK,
    debug: false,
    loopsByItself: false,
    ports: { serial: null, udp: null },
  };
}

export const playing = (file: string, place: Place, more?: Omit<Partial<PlayAction>, 'do'>): Line => ({
  action: { do: 'play', content: { file }, ...more },
  place,
  text: file,
});

/** A PDF stands for all its pages. One that cannot be read stays as it is, and so gives one problem. */
export async function pagesOf(file: string, media: CardMedia): Promise<string[]> {
  const found = extensionOf(file) === 'pdf' ? (await media.inspect(file)).media : null;
  const pages = found?.kind === 'still' ? (found.pages ?? 1) : 1;
  return pages > 1 ? Array.from({ length: pages }, (_, page) => `${file}#${page + 1}`) : [file];
}

/** A video or sound loops, and a still stays. */
export function showOfOneFile(file: string, place: Place): PlaylistShow {
  const stop: Line[] = staysUp({ kind: kindByName(file) })
    ? [{ action: { do: 'stop' }, place, text: file }]
    : [];
  const show = showOfLines([playing(file, place), ...stop]);
  addContent(show, { file }, place);
  addNeedsOfPages(show);
  return { ...show, namesMedia: true, loopsByItself: true };
}
