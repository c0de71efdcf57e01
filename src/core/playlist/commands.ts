import { LIGHT_NUMBERS, LOOK_ARGUMENTS, parseLights, taking, type Argument } from '../card/arguments';
import type { Look } from '../card/look';
import { otherLights, parseColour, parseDurationMs, parseLight, parseWhole } from '../card/values';
import { parseVideoMode, VIDEO_MODE_HELP } from '../card/video-mode';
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

const words = (list: string, feature: string): [string, string][] =>
  list.split(' ').map((word) => [word, feature]);

/** Commands of later players, with the feature that each belongs to. */
export const UNSUPPORTED_COMMANDS: ReadonlyMap<string, string> = new Map([
  ...words('enablezones definezone string font language safetextregion', 'zones'),
  ...words('foregroundtextcolor backgroundtextcolor backgroundbitmap', 'zones'),
  ...words('livevideo brightness contrast saturation hue', 'live video'),
]);
