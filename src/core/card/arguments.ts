import { quote, warning, type Report } from '../problem';
import type { ImageMode, Look, ViewMode } from './look';
import { LAST_TRANSITION, NAMED_TRANSITIONS } from './transitions';
import { parseLight, parseNumber, parseSecondsAsMs, parseWhole } from './values';
import { parseVideoMode, VIDEO_MODE_HELP } from './video-mode';

/** What follows a playlist command, a table keyword or an event's name. */
export interface Argument<T> {
  /** As told to someone who got it wrong. */
  takes: string;
  /** Undefined if the text is not what it takes. */
  parse: (text: string, report: Report) => T | undefined;
}

export function taking<Value, T>(
  takes: string,
  read: Argument<Value>['parse'],
  act: (value: Value, report: Report) => T,
): Argument<T> {
  return {
    takes,
    parse(text, report) {
      const value = read(text, report);
      return value === undefined ? undefined : act(value, report);
    },
  };
}

/** Reads the argument of `word`, or says why whatever holds it is ignored. */
export function readArgument<T>(
  word: string,
  { takes, parse }: Argument<T>,
  text: string,
  report: Report,
  holder: 'line' | 'row' | 'column' | 'command',
): T | undefined {
  const value = parse(text, report);
  if (value !== undefined) return value;
  const given = text ? `not ${quote(text)}` : 'and here it has nothing';
  const doubt = /^\d{1,3},\d{3}$/.test(text) ? ' That comma could mark thousands or decimals.' : '';
  report(
    warning(
      'bad-value',
      `${word} takes ${takes}, ${given}.${doubt} The ${holder} is ignored until that is mended.`,
    ),
  );
  return undefined;
}

export const upTo = <T>(most: number, act: (value: number) => T): Argument<T> =>
  taking(`a whole number from 0 to ${most}`, (text) => parseWhole(text, most), act);

export const LOOK_ARGUMENTS = {
  videoMode: taking(VIDEO_MODE_HELP, parseVideoMode, (canvas) => ({ canvas })),
  imageMode: upTo(3, (mode) => ({ imageMode: mode as ImageMode })),
  viewMode: upTo(2, (mode) => ({ viewMode: mode as ViewMode })),
  transition: taking(
    `cut, fade, wipe, slide, or a whole number from 0 to ${LAST_TRANSITION}`,
    (text) => NAMED_TRANSITIONS.get(text.toLowerCase()) ?? parseNumber(text),
    (transition, report) => {
      if (Number.isInteger(transition) && transition >= 0 && transition <= LAST_TRANSITION)
        return { transition };
      report(
        warning(
          'bad-value',
          `there is no transition ${transition}, so it is a cut. Use 0 to ${LAST_TRANSITION}.`,
        ),
      );
      return { transition: 0 };
    },
  ),
  slideInterval: taking('a number of seconds, such as 5 or 2.5', parseSecondsAsMs, (slideMs) => ({
    slideMs,
  })),
  subtitleSize: taking(
    'a size in percent, from 25 to 400',
    (text) => parseWhole(text.replace(/\s?%$/, ''), 400),
    (size) => ({ subtitleSize: Math.max(25, size) }),
  ),
  audioMode: upTo(2, (audioMode) => ({ audioMode })),
  audioOutput: upTo(4, (audioOutput) => ({ audioOutput })),
  audioChannel: upTo(2, (audioChannel) => ({ audioChannel })),
  volume: taking(
    'a number from 0 to 100',
    (text) => parseNumber(text.replace(/\s?%$/, '')),
    (volume) => ({ volume: Math.min(100, Math.max(0, volume)) }),
  ),
} satisfies Record<string, Argument<Partial<Look>>>;

export const LIGHT_NUMBERS = '17 to 22, or 0 to 7';

export function parseLights(list: string, report: Report): number[] {
  return list.split(/[,;\s]+/).flatMap((text) => {
    const light = parseLight(text);
    if (text && light === undefined)
      report(warning('bad-value', `there is no light ${quote(text)}. Use ${LIGHT_NUMBERS}.`));
    return light ?? [];
  });
}
