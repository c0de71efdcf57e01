import { readArgument, taking, upTo, type Argument } from '../card/arguments';
import { foldName } from '../card/names';
import { closest, didYouMean } from '../card/suggest';
import { LAST_BUTTON, parseDurationMs, parseNumber, parseSecondsAsMs } from '../card/values';
import { quote, warning, type Report } from '../problem';
import { REMOTE_KEYS } from '../show/program';
import type { Rollover, Shape } from '../stage/regions';
import type { Trigger } from './table';

function parseShape(parts: string[]): Shape | undefined {
  const numbers = parts.map(parseNumber);
  const [x, y, width, height] = numbers;
  if (x === undefined || y === undefined || !width || width < 0) return undefined;
  if (numbers.length === 3) return { x, y, radius: width };
  return height && height > 0 ? { x, y, width, height } : undefined;
}

/** Null if it is switched off. Its pictures are named as written. */
function parseRollover([enable, on, off, left = '-1', top = '-1', ...more]: string[]):
  Rollover | null | undefined {
  if (enable === '0') return null;
  const [x, y] = [parseNumber(left), parseNumber(top)];
  if (enable !== '1' || on === undefined || off === undefined || more.length) return undefined;
  if (x === undefined || y === undefined) return undefined;
  return { on: on || null, off: off || null, origin: x === -1 && y === -1 ? null : { x, y } };
}

function region(numbers: string[], hasRollover: boolean): Argument<Trigger> {
  return {
    takes: `${numbers.join(':')}${hasRollover ? ':1:on-picture:off-picture:-1:-1' : ''}, with sizes above 0`,
    parse(text) {
      // A picture's name may start with a device, as in cf:/on.bmp.
      const parts = text.split(/:(?:(?:cf|ata|sd|usb\d?):)?/i).map((part) => part.trim());
      const rest = parts.splice(numbers.length);
      const shape = parts.length === numbers.length ? parseShape(parts) : undefined;
      const rollover = hasRollover ? parseRollover(rest) : rest.join('') ? undefined : null;
      return shape && rollover !== undefined ? { on: 'touch', shape, rollover } : undefined;
    },
  };
}

const RECTANGLE = ['x', 'y', 'width', 'height'];
const CIRCLE = ['x', 'y', 'radius'];

const timer = (
  on: Extract<Trigger, { ms: number }>['on'],
  takes: string,
  parse = parseSecondsAsMs,
): Argument<Trigger> => taking(takes, parse, (ms) => ({ on, ms }));

/** Subtitles have their thousandths after a comma, and a time may be copied from there. */
const parseTimeInClip = (text: string): number | undefined =>
  parseSecondsAsMs(text.replace(/(?<=^\d{1,2}),(?=\d{3}$)/, '.'));

const end = (on: 'videoend' | 'audioend'): Argument<Trigger> => ({
  takes: 'nothing',
  parse: (text) => (text ? undefined : { on }),
});

const message = (
  on: Extract<Trigger, { text: string }>['on'],
  takes = 'the text to wait for',
  accept = (text: string): string | undefined => text || undefined,
): Argument<Trigger> => taking(takes, accept, (text) => ({ on, text: foldName(text) }));

const EVENTS: ReadonlyMap<string, Argument<Trigger>> = new Map(
  Object.entries({
    elo: region(RECTANGLE, false),
    elor: region(RECTANGLE, false),
    eloc: region(CIRCLE, false),
    relor: region(RECTANGLE, true),
    reloc: region(CIRCLE, true),
    button: upTo(LAST_BUTTON, (button): Trigger => ({ on: 'button', button })),
    timeout: timer('timeout', 'a number of seconds, such as 20 or 2.5'),
    mstimeout: timer('mstimeout', 'a number of milliseconds, such as 500', (text) =>
      parseDurationMs(text, 1),
    ),
    idle: timer('idle', 'a number of seconds, such as 60'),
    at: timer('at', 'a time in the clip, such as 1:12 or 72.5', parseTimeInClip),
    videoend: end('videoend'),
    audioend: end('audioend'),
    keyboard: message('keyboard', 'one character, or the word space', (text) =>
      /^space$/i.test(text) ? ' ' : /^.$/u.exec(text.normalize())?.[0],
    ),
    usbstring: message('usbstring'),
    serial: message('serial'),
    udp: message('udp'),
    page: message('page'),
    osc: message('osc', 'an address, such as /cue/1/go', (text) =>
      text.startsWith('/') ? text.replace(/\s+/g, ' ') : undefined,
    ),
    remote: message('remote', `one of ${REMOTE_KEYS.join(', ')}`, (text) =>
      REMOTE_KEYS.find((key) => key === text.toUpperCase()),
    ),
  }),
);

function split(text: string): [word: string, argument: string] {
  const [word = ''] = text.split(':', 1);
  return [word.trim(), text.slice(word.length + 1).trim()];
}

export const namesAnEvent = (text: string): boolean => EVENTS.has(split(text)[0].toLowerCase());

function suggestFix(text: string, word: string, before: string): string {
  if (/^\d+$/.test(text) && /^(timeout|idle|at)\s*:[\s\d:]+$/i.test(before))
    return `If a decimal comma has split a number in two, write ${quote(`${before}.${text}`)}.`;
  const [, spaced = word, argument = text.slice(word.length)] = /^([a-z]+)[\s=]*(\d.*)$/i.exec(text) ?? [];
  const name = closest(spaced, EVENTS.keys());
  const suggestion = name && name + (/^\d/.test(argument) ? `:${argument}` : argument);
  return didYouMean(suggestion, `The events are ${[...EVENTS.keys()].join(', ')}.`);
}

/** `before` is the heading to its left. */
export function parseHeading(text: string, before: string, report: Report): Trigger | undefined {
  const [word, argument] = split(text);
  const event = EVENTS.get(word.toLowerCase());
  if (event) return readArgument(word, event, argument, report, 'column');
  report(
    warning(
      'unknown-heading',
      `${quote(text)} is not an event, so its column is ignored. ${suggestFix(text, word, before)}`,
    ),
  );
  return undefined;
}
