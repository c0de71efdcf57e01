import { LIGHT_NUMBERS, LOOK_ARGUMENTS, parseLights, taking, type Argument } from '../card/arguments';
import type { Look } from '../card/look';
import { otherLights, parseColour, parseDurationMs, parseLight, parseWhole } from '../card/values';
import { parseVideoMode, VIDEO_MODE_HELP } from '../card/video-mode';
import { PORT_ARGUMENTS } from '../show/port-setup';
import type { Ports } from '../show/program';
import { parseHex, parseOsc } from '../show/raw-messages';
import type { Action } from './playlist';

type Command = Argument<Action>;

const bare = (action: Action): Command => ({ takes: 'nothing', parse: () => action });

const look = (change: Partial<Look>): Action => ({ do: 'look', change });
const lookCommand = ({ takes, parse }: Argument<Partial<Look>>): Command => taking(takes, parse, look);

const seconds = (act: (ms: number) => Action): Command =>
  taking('a number of seconds, such as 5 or 2.5', (text) => parseDurationMs(text, 1000), act);

const light = (act: (light: number) => Action): Command =>
  taking(`a light, ${LIGHT_NUMBERS}`, parseLight, act);

const noEffect: Command = taking(
  'a whole number',
  (text) => parseWhole(text),
  () => ({ do: 'nothing' }),
);

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    print: { takes: 'any text', parse: (text) => ({ do: 'print', text }) },
    debug: bare({ do: 'debug' }),
    videomode: taking(VIDEO_MODE_HELP, parseVideoMode, (canvas) => ({ do: 'videoMode', canvas })),
    imagemode: lookCommand(LOOK_ARGUMENTS.imageMode),
    viewmode: lookCommand(LOOK_ARGUMENTS.viewMode),
    slideinterval: seconds((slideMs) => look({ slideMs })),
    transition: lookCommand(LOOK_ARGUMENTS.transition),
    audiomode: lookCommand(LOOK_ARGUMENTS.audioMode),
    audiooutput: lookCommand(LOOK_ARGUMENTS.audioOutput),
    audiochan: lookCommand(LOOK_ARGUMENTS.audioChannel),
    volume: lookCommand(LOOK_ARGUMENTS.volume),
    lighton: light((number) => ({ do: 'lights', on: [number], off: [] })),
    lightoff: light((number) => ({ do: 'lights', on: [], off: [number] })),
    gpioon: taking('a list of lights', parseLights, (on) => ({ do: 'lights', on, off: otherLights(on) })),
    waitbuttonany: bare({ do: 'waitForButton' }),
    pause: seconds((ms) => ({ do: 'pause', ms })),
    pausems: taking(
      'a number of milliseconds, such as 500',
      (text) => parseDurationMs(text, 1),
      (ms) => ({ do: 'pause', ms }),
    ),
    stop: bare({ do: 'stop' }),
    powersavemodeon: bare({ do: 'screen', change: { powerSave: true } }),
    powersavemodeoff: bare({ do: 'screen', change: { powerSave: false } }),
    backgroundscreencolor: taking('red:green:blue, each 0 to 255', parseColour, (background) => ({
      do: 'screen',
      change: { background },
    })),
    gpioenableinput: noEffect,
    gpioenableoutput: noEffect,
    digitalaudiooutput: noEffect,
    // These timed contact with the vendor's content service.
    networktimer: bare({ do: 'nothing' }),
    networktimerperiodic: bare({ do: 'nothing' }),
    networktimerrange: bare({ do: 'nothing' }),
    networktimerperiodicwithinrange: bare({ do: 'nothing' }),
  } satisfies Record<string, Command>),
);

const sending = (via: keyof Ports): Command =>
  taking(
    'the text to send',
    (text) => text || undefined,
    (text) => ({ do: 'send', via, text }),
  );

const sendingBytes = (
  via: keyof Ports,
  takes: string,
  encode: (text: string) => Uint8Array | undefined,
): Command => ({
  takes,
  parse(text) {
    const bytes = encode(text);
    return bytes && { do: 'send', via, text, bytes };
  },
});

const SWITCH = new Map(Object.entries({ '': true, on: true, off: false }));

/** The original had none of these, so a file that has such a name is still that file. `music` is one too. */
export const ADDED_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    shuffle: taking(
      'nothing, or off',
      (text) => SWITCH.get(text.toLowerCase()),
      (isOn) => ({ do: 'shuffle', isOn }),
    ),
    subtitlesize: lookCommand(LOOK_ARGUMENTS.subtitleSize),
    serialsend: sending('serial'),
    udpsend: sending('udp'),
    serialsendhex: sendingBytes('serial', 'bytes in hex, such as 02 50 03', parseHex),
    oscsend: sendingBytes('udp', 'an address and its values, such as /cue/1/go 0.5', parseOsc),
    ...Object.fromEntries(
      Object.entries(PORT_ARGUMENTS).map(([name, { takes, parse }]) => [
        name,
        taking(takes, parse, (change): Action => ({ do: 'ports', change })),
      ]),
    ),
  } satisfies Record<string, Command>),
);

const words = (list: string, feature: string): [string, string][] =>
  list.split(' ').map((word) => [word, feature]);

/** Commands of later players and others, with the feature that each belongs to. */
export const UNSUPPORTED_COMMANDS: ReadonlyMap<string, string> = new Map([
  ...words('enablezones definezone string font language safetextregion', 'zones'),
  ...words('foregroundtextcolor backgroundtextcolor backgroundbitmap', 'zones'),
  ...words('livevideo brightness contrast saturation hue', 'live video'),
  ...words('logo clock ticker', 'overlays'),
]);
