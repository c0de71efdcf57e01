import { LOOK_ARGUMENTS, taking, type Argument } from '../card/arguments';
import { DEFAULT_LOOK, type Look } from '../card/look';
import { parseAddress, parseSerialMode, parseWhole } from '../card/values';
import type { Size } from '../media';
import { warning, type Report } from '../problem';
import type { Ports } from '../show/program';
import { DEFAULT_GRID } from '../stage/regions';

/** What the keyword rows add up to. */
export interface Setup {
  /** For pictures and videos. */
  look: Look;
  /** For the sound files of each parallel table. */
  soundLooks: Look[];
  grid: Size;
  isFlipped: boolean;
  section: string | null;
  erasedKeys: string[];
  erasedSections: string[];
  serial: NonNullable<Ports['serial']>;
  udp: NonNullable<Ports['udp']>;
}

export const defaultSetup = (): Setup => ({
  look: DEFAULT_LOOK,
  soundLooks: [],
  grid: DEFAULT_GRID,
  isFlipped: false,
  section: null,
  erasedKeys: [],
  erasedSections: [],
  serial: { speed: 38_400, mode: '8N1' },
  udp: { receiverPort: 21_075, destinationPort: 21_075, destinationAddress: '255.255.255.255' },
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

const positive = (takes: string, most: number): Argument<number> => ({
  takes,
  parse: (text) => parseWhole(text, most) || undefined,
});

const NAME: Argument<string> = { takes: 'a name', parse: (text) => text || undefined };
const NOTHING: Argument<true> = { takes: 'nothing', parse: () => true };
const PORT = positive('a port, from 1 to 65535', 65_535);
const ignored = keyword(NOTHING, () => undefined);

const GRID: Argument<Size> = {
  takes: 'a width and height, such as 1920x1080',
  parse(text) {
    const match = /^([1-9]\d{0,4})\s*[x×]\s*([1-9]\d{0,4})$/i.exec(text);
    return match ? { width: Number(match[1]), height: Number(match[2]) } : undefined;
  },
};

const SERIAL_MODE: Argument<string> = {
  takes: 'data bits, parity and stop bits, such as 8N1',
  parse(text) {
    // A spreadsheet takes 8E1 for a number, and shows it as 8.00E+01 or 80.
    const typed = text
      .replace(/[.,]0*E\+0/i, 'E')
      .replace(/^(\d)(0{1,2})$/, (_, bits: string, zeros: string) => `${bits}E${zeros.length}`);
    return parseSerialMode(typed);
  },
};

const ADDRESS: Argument<string> = { takes: 'an IPv4 address, such as 192.168.1.20', parse: parseAddress };

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries({
    VIDEOMODE: picture(LOOK_ARGUMENTS.videoMode),
    IMAGEMODE: picture(LOOK_ARGUMENTS.imageMode),
    VIEWMODE: picture(LOOK_ARGUMENTS.viewMode),
    TRANSITION: picture(LOOK_ARGUMENTS.transition),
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
    SERIALPORTSPEED: keyword(
      positive('a speed, such as 9600', 10_000_000),
      ({ serial }, speed) => (serial.speed = speed),
    ),
    SERIALPORTMODE: keyword(SERIAL_MODE, ({ serial }, mode) => (serial.mode = mode)),
    UDPRECEIVERPORT: keyword(PORT, ({ udp }, port) => (udp.receiverPort = port)),
    UDPDESTINATIONPORT: keyword(PORT, ({ udp }, port) => (udp.destinationPort = port)),
    UDPDESTINATIONADDRESS: keyword(ADDRESS, ({ udp }, address) => (udp.destinationAddress = address)),
    VIDEOPLAYERDIGITALAUDIOOUTPUT: ignored,
    AUDIOPLAYERDIGITALAUDIOOUTPUT: ignored,
    GPIOENABLEINPUT: ignored,
    GPIOENABLEOUTPUT: ignored,
    NETWORKTIMER: ignored,
    NETWORKTIMERPERIODIC: ignored,
    NETWORKTIMERRANGE: ignored,
  }),
);
