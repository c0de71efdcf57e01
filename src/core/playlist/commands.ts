import type { ImageMode, Look, ViewMode } from '../card/look';
import {
  ALL_LIGHTS,
  parseColour,
  parseDurationMs,
  parseLight,
  parseNumber,
  parseWhole,
} from '../card/values';
import { parseVideoMode, VIDEO_MODE_HELP } from '../card/video-mode';
import { quote, warning, type Finding } from '../problem';
import { LAST_TRANSITION } from '../stage/transitions';
import type { Action } from './playlist';

export interface Command {
  /** What must follow the word, as told to someone who got it wrong. */
  takes: string;
  /** Undefined if the argument is not what the command takes. */
  parse(argument: string, report: (finding: Finding) => void): Action | undefined;
}

const bare = (action: Action): Command => ({ takes: 'nothing', parse: () => action });

function taking<T>(
  takes: string,
  read: (argument: string) => T | undefined,
  act: (value: T, report: (finding: Finding) => void) => Action,
): Command {
  return {
    takes,
    parse(argument, report) {
      const value = read(argument);
      return value === undefined ? undefined : act(value, report);
    },
  };
}

const look = (change: Partial<Look>): Action => ({ do: 'look', change });

const choice = (most: number, change: (value: number) => Partial<Look>): Command =>
  taking(
    `a whole number from 0 to ${most}`,
    (text) => parseWhole(text, most),
    (value) => look(change(value)),
  );

const seconds = (act: (ms: number) => Action): Command =>
  taking('a number of seconds, such as 5 or 2.5', (text) => parseDurationMs(text, 1000), act);

const LIGHT_NUMBERS = '17 to 22, or 0 to 7';
const light = (act: (light: number) => Action): Command =>
  taking(`a light, ${LIGHT_NUMBERS}`, parseLight, act);

const noEffect = taking('a whole number', parseWhole, () => ({ do: 'nothing' }));

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    print: { takes: 'any text', parse: (text) => ({ do: 'print', text }) },
    debug: bare({ do: 'debug' }),
    videomode: taking(VIDEO_MODE_HELP, parseVideoMode, (canvas) => ({ do: 'videoMode', canvas })),
    imagemode: choice(3, (mode) => ({ imageMode: mode as ImageMode })),
    viewmode: choice(2, (mode) => ({ viewMode: mode as ViewMode })),
    slideinterval: seconds((slideMs) => look({ slideMs })),
    transition: taking(`a whole number from 0 to ${LAST_TRANSITION}`, parseNumber, (number, report) => {
      if (Number.isInteger(number) && number >= 0 && number <= LAST_TRANSITION)
        return look({ transition: number });
      report(
        warning(
          'bad-value',
          `there is no transition ${number}, so it is a cut. Use 0 to ${LAST_TRANSITION}.`,
        ),
      );
      return look({ transition: 0 });
    }),
    audiomode: choice(2, (audioMode) => ({ audioMode })),
    audiooutput: choice(4, (audioOutput) => ({ audioOutput })),
    audiochan: choice(2, (audioChannel) => ({ audioChannel })),
    volume: taking('a number from 0 to 100', parseNumber, (volume) =>
      look({ volume: Math.min(100, Math.max(0, volume)) }),
    ),
    lighton: light((number) => ({ do: 'lights', on: [number], off: [] })),
    lightoff: light((number) => ({ do: 'lights', on: [], off: [number] })),
    gpioon: {
      takes: 'a list of lights',
      parse(list, report) {
        const on = list.split(/[,;\s]+/).flatMap((text) => {
          const number = parseLight(text);
          if (text && number === undefined) {
            report(warning('bad-value', `there is no light ${quote(text)}. Use ${LIGHT_NUMBERS}.`));
          }
          return number ?? [];
        });
        return { do: 'lights', on, off: ALL_LIGHTS.filter((number) => !on.includes(number)) };
      },
    },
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
