import { LOOK_ARGUMENTS, taking, type Argument } from '../card/arguments';
import { parseLanguage } from '../card/languages';
import { DEFAULT_LOOK, type Look } from '../card/look';
import type { Size } from '../media';
import { quote, warning, type Report } from '../problem';
import { defaultPorts, PORT_ARGUMENTS, type PortSetup } from '../show/port-setup';
import { DEFAULT_GRID } from '../stage/regions';
import { CONTROL_NAMES, type ControlName } from '../stage/visitor-controls';

/** What the keyword rows add up to. */
export interface Setup extends PortSetup {
  /** For pictures and videos. */
  look: Look;
  /** For the sound files of each parallel table. */
  soundLooks: Look[];
  grid: Size;
  isFlipped: boolean;
  section: string | null;
  erasedKeys: string[];
  erasedSections: string[];
  languages: string[];
  visitorControls: ControlName[];
}

export const defaultSetup = (): Setup => ({
  look: DEFAULT_LOOK,
  soundLooks: [],
  grid: DEFAULT_GRID,
  isFlipped: false,
  section: null,
  erasedKeys: [],
  erasedSections: [],
  languages: [],
  visitorControls: [],
  ...defaultPorts(),
});

/** `layer` is that of the parallel table that the row stands in. */
type Change = (setup: Setup, layer: number) => void;
type Keyword = Argument<Change>;

function keyword<T>(
  { takes, parse }: Argument<T>,
  apply: (setup: Setup, value: T, layer: number, report: Report) => unknown,
): Keyword {
  return taking(takes, parse, (value, report) => (setup, layer) => apply(setup, value, layer, report));
}

const picture = (argument: Argument<Partial<Look>>): Keyword =>
  keyword(argument, (setup, change) => (setup.look = { ...setup.look, ...change }));

const sound = (argument: Argument<Partial<Look>>): Keyword =>
  keyword(argument, ({ soundLooks }, change, layer) => {
    soundLooks[layer] = { ...(soundLooks[layer] ?? DEFAULT_LOOK), ...change };
  });

const NAME: Argument<string> = { takes: 'a name', parse: (text) => text || undefined };
const NOTHING: Argument<true> = { takes: 'nothing', parse: () => true };
const ignored = keyword(NOTHING, () => undefined);

const GRID: Argument<Size> = {
  takes: 'a width and height, such as 1920x1080',
  parse(text) {
    const match = /^([1-9]\d{0,4})\s*[x×]\s*([1-9]\d{0,4})$/i.exec(text);
    return match ? { width: Number(match[1]), height: Number(match[2]) } : undefined;
  },
};

/** A word that is not understood is told of, and the others still count. */
function listOf<T>(takes: string, parse: (word: string) => T | undefined): Argument<T[]> {
  return {
    takes,
    parse(text, report) {
      const words = text
        .split(/[,;]/)
        .flatMap((part) => (parse(part.trim()) ? part.trim() : part.split(' ')));
      const read = words.filter(Boolean).map((word) => [word, parse(word)] as const);
      const known = [...new Set(read.flatMap(([, value]) => value ?? []))];
      for (const [word, value] of known.length ? read : [])
        if (!value) report(warning('bad-value', `${quote(word)} is ignored, as this row takes ${takes}.`));
      return known.length ? known : undefined;
    },
  };
}

/** These take all the cells up to the first empty one. */
export const LIST_KEYWORDS = ['LANGUAGES', 'CONTROLS'];
/** These are read as the same lines of a playlist are, each with what joins its cells. */
export const PLAYLIST_KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ LOGO: ' ', CLOCK: ' ', TICKER: ', ', MUSIC: ', ', PAGEALLOW: ' ' }),
);

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries({
    VIDEOMODE: picture(LOOK_ARGUMENTS.videoMode),
    IMAGEMODE: picture(LOOK_ARGUMENTS.imageMode),
    VIEWMODE: picture(LOOK_ARGUMENTS.viewMode),
    TRANSITION: picture(LOOK_ARGUMENTS.transition),
    SUBTITLESIZE: picture(LOOK_ARGUMENTS.subtitleSize),
    SLIDEINTERVAL: picture(LOOK_ARGUMENTS.slideInterval),
    LANGUAGES: keyword(
      listOf('languages, such as en and de', parseLanguage),
      (setup, codes) => (setup.languages = codes),
    ),
    CONTROLS: keyword(
      listOf(`any of ${CONTROL_NAMES.join(', ')}`, (word) =>
        CONTROL_NAMES.find((name) => name.replace(/s$/, '') === word.toLowerCase().replace(/s$/, '')),
      ),
      (setup, names) => (setup.visitorControls = names),
    ),
    TOUCHGRID: keyword(GRID, (setup, grid) => (setup.grid = grid)),
    FLIPELO: keyword(NOTHING, (setup) => (setup.isFlipped = true)),
    REGISTRYSECTION: keyword(NAME, (setup, section, _, report) => {
      if (setup.section === null) setup.section = section;
      else
        report(
          warning(
            'repeated-keyword',
            'a table has one registry section, so this one is ignored. Remove the row.',
          ),
        );
    }),
    DELETEREGISTRYKEY: keyword(NAME, ({ erasedKeys }, key) => erasedKeys.push(key)),
    DELETEREGISTRYSECTION: keyword(NAME, ({ erasedSections }, section) => erasedSections.push(section)),
    VIDEOPLAYERAUDIOMODE: picture(LOOK_ARGUMENTS.audioMode),
    VIDEOPLAYERAUDIOOUTPUT: picture(LOOK_ARGUMENTS.audioOutput),
    VIDEOPLAYERAUDIOSTEREOMAPPING: picture(LOOK_ARGUMENTS.audioChannel),
    VIDEOPLAYERAUDIOVOLUME: picture(LOOK_ARGUMENTS.volume),
    AUDIOPLAYERAUDIOOUTPUT: sound(LOOK_ARGUMENTS.audioOutput),
    AUDIOPLAYERAUDIOSTEREOMAPPING: sound(LOOK_ARGUMENTS.audioChannel),
    AUDIOPLAYERAUDIOVOLUME: sound(LOOK_ARGUMENTS.volume),
    ...Object.fromEntries(
      Object.entries(PORT_ARGUMENTS).map(([name, argument]) => [
        name.toUpperCase(),
        keyword(argument, (setup, change) => change(setup)),
      ]),
    ),
    VIDEOPLAYERDIGITALAUDIOOUTPUT: ignored,
    AUDIOPLAYERDIGITALAUDIOOUTPUT: ignored,
    GPIOENABLEINPUT: ignored,
    GPIOENABLEOUTPUT: ignored,
    NETWORKTIMER: ignored,
    NETWORKTIMERPERIODIC: ignored,
    NETWORKTIMERRANGE: ignored,
  }),
);
