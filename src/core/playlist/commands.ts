import { LIGHT_NUMBERS, LOOK_ARGUMENTS, parseLights, taking, type Argument } from '../card/arguments';
import type { Look } from '../card/look';
import { parseOrigins } from '../card/origins';
import {
  otherLights,
  parseColour,
  parseDurationMs,
  parseLight,
  parseSecondsAsMs,
  parseWhole,
} from '../card/values';
import { parseVideoMode, VIDEO_MODE_HELP } from '../card/video-mode';
import { PORT_ARGUMENTS } from '../show/port-setup';
import type { Ports } from '../show/program';
import { RAW_MESSAGES } from '../show/raw-messages';
import type { Action } from './playlist';

type Command = Argument<Action>;

const bare = (action: Action): Command => ({ takes: 'nothing', parse: () => action });

const look = (change: Partial<Look>): Action => ({ do: 'look', change });
const lookCommand = ({ takes, parse }: Argument<Partial<Look>>): Command => taking(takes, parse, look);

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
    slideinterval: lookCommand(LOOK_ARGUMENTS.slideInterval),
    transition: lookCommand(LOOK_ARGUMENTS.transition),
    audiomode: lookCommand(LOOK_ARGUMENTS.audioMode),
    audiooutput: lookCommand(LOOK_ARGUMENTS.audioOutput),
    audiochan: lookCommand(LOOK_ARGUMENTS.audioChannel),
    volume: lookCommand(LOOK_ARGUMENTS.volume),
    lighton: light((number) => ({ do: 'lights', on: [number], off: [] })),
    lightoff: light((number) => ({ do: 'lights', on: [], off: [number] })),
    gpioon: taking('a list of lights', parseLights, (on) => ({ do: 'lights', on, off: otherLights(on) })),
    waitbuttonany: bare({ do: 'waitForButton' }),
    pause: taking(LOOK_ARGUMENTS.slideInterval.takes, parseSecondsAsMs, (ms) => ({ do: 'pause', ms })),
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
    // But for a feed's, these timed contact with the vendor's content service.
    networktimer: bare({ do: 'nothing' }),
    networktimerperiodic: taking(
      'a number of minutes and RSS, such as 10 RSS',
      (text) => (/\brss$/i.test(text) ? parseDurationMs(text.replace(/[\s,]*rss$/i, ''), 60_000) : 0),
      (ms) => (ms ? { do: 'refresh', ms } : { do: 'nothing' }),
    ),
    networktimerrange: bare({ do: 'nothing' }),
    networktimerperiodicwithinrange: bare({ do: 'nothing' }),
  } satisfies Record<string, Command>),
);

const sending = (via: keyof Ports): Command =>
  taking(
    'the text to send',
    (text) => text || undefined,
    (text) => ({ do: 'send', message: { via, text } }),
  );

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
    pageallow: taking('sites, such as museum.org or http://192.168.1.20:8080', parseOrigins, (origins) => ({
      do: 'allow',
      origins,
    })),
    ...Object.fromEntries(
      Object.entries(RAW_MESSAGES).map(([name, { takes, parse }]) => [
        name.toLowerCase(),
        taking(takes, parse, (message): Action => ({ do: 'send', message })),
      ]),
    ),
    ...Object.fromEntries(
      Object.entries(PORT_ARGUMENTS).map(([name, { takes, parse }]) => [
        name,
        taking(takes, parse, (change): Action => ({ do: 'ports', change })),
      ]),
    ),
  } satisfies Record<string, Command>),
);

/** Commands of later players, for a capture card. */
export const LIVE_VIDEO_COMMANDS = ['livevideo', 'brightness', 'contrast', 'saturation', 'hue'];
