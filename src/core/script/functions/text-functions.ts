import { checkCount, List } from '../machine/containers';
import {
  anything,
  native,
  numeric,
  optional,
  real,
  text,
  variadic,
  whole,
  type Native,
} from '../machine/native';
import { lowerCase, upperCase, utf8Of } from '../values/bytes';
import { fail } from '../values/errors';
import { checkLength, part, printed } from '../values/strings';
import { float, Real, unboxed, type Value } from '../values/values';

export const left = (string: string, count: number): string => part(string, 0, Math.max(0, count));
export const right = (string: string, count: number): string =>
  part(string, Math.max(0, string.length - Math.max(0, count)));

/** `start` counts from 0. A negative count takes all the rest. */
export function middle(string: string, start: number, count = string.length): string {
  const from = Math.max(0, start);
  return part(string, from, count < 0 ? string.length : from + count);
}

/** The number that a string starts with, or 0. */
export function leadingNumber(string: string): number {
  const hex = /^\s*&h([\da-f]{1,8})/i.exec(string)?.[1];
  return hex
    ? parseInt(hex, 16) | 0
    : parseFloat(
        string
          .slice(0, 400)
          .replace(/^(\s*[-+.\d]+)d(?=[-+]?\d)/i, '$1e')
          .replace(/infinity/i, ''),
      ) || 0;
}

export const leadingInteger = (string: string): number => (parseInt(string.slice(0, 400), 10) || 0) | 0;

export function tokenize(string: string, dividers: string): List {
  const [isDivider, tokens] = [new Set(dividers), [] as string[]];
  for (let at = 0, start = 0; at <= string.length; at++) {
    if (at < string.length && !isDivider.has(string.charAt(at))) continue;
    if (at > start) checkCount(tokens.push(part(string, start, at)));
    start = at + 1;
  }
  return new List('roList', tokens);
}

export function hexOf(string: string): string {
  checkLength(2 * string.length);
  return string.replace(/[^]/g, (byte) => byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0'));
}

/** Undefined if it is not pairs of hexadecimal digits. */
export const fromHex = (hex: string): string | undefined =>
  hex.length % 2 || /[^\da-f]/i.test(hex)
    ? undefined
    : hex.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16)));

function characterOf(code: number): string {
  if (code < 0 || code > 0x10ffff) return '';
  return code < 256 ? String.fromCharCode(code) : utf8Of(String.fromCodePoint(code));
}

function repeated(count: number, string: string): string {
  checkLength(count * string.length);
  return string.repeat(Math.max(0, count));
}

/** With two arguments, it starts at the beginning. */
function instr(_: unknown, args: Value[]): number {
  if (args.length > 3) fail('wrong-argument-count', `Instr takes 2 or 3 arguments, not ${args.length}.`);
  const [start = 1, string = '', wanted = ''] = args.length === 3 ? args : [1, ...args];
  return text(string).indexOf(text(wanted), whole(start) - 1) + 1;
}

export const STRING_FUNCTIONS: Native<unknown>[] = [
  native('Len(s)', [text], 'The length of s in bytes.', (_, string) => string.length),
  native(
    'Asc(s)',
    [text],
    'The code of the first byte of s, or 0 if s is empty.',
    (_, string) => string.charCodeAt(0) || 0,
  ),
  native(
    'Chr(code)',
    [whole],
    'A string of the one byte with that code. A code above 255 gives that character in UTF-8.',
    (_, code) => characterOf(code),
  ),
  native('UCase(s)', [text], 'The string s, with a to z as capitals.', (_, string) => upperCase(string)),
  native('LCase(s)', [text], 'The string s, with A to Z in lower case.', (_, string) => lowerCase(string)),
  native('Left(s, n)', [text, whole], 'The first n bytes of s.', (_, string, count) => left(string, count)),
  native('Right(s, n)', [text, whole], 'The last n bytes of s.', (_, string, count) => right(string, count)),
  native(
    'Mid(s, start[, n])',
    [text, whole, optional(whole)],
    'The n bytes of s from start, or all the rest. The first byte is 1.',
    (_, string, start, count) => middle(string, start - 1, count),
  ),
  variadic(
    'Instr([start, ]s, wanted)',
    2,
    'The place of wanted in s, counting from 1, or 0 if it is not there.',
    instr,
  ),
  native('String(n, s)', [whole, anything], 'The string s, repeated n times.', (_, count, string) =>
    repeated(count, typeof unboxed(string) === 'string' ? text(string) : characterOf(whole(string))),
  ),
  native('StringI(n, code)', [whole, whole], 'The byte with that code, repeated n times.', (_, count, code) =>
    repeated(count, characterOf(code)),
  ),
  native('AsciiToHex(s)', [text], 'The string s as two hexadecimal digits for each byte.', (_, string) =>
    hexOf(string),
  ),
  native(
    'HexToAscii(s)',
    [text],
    'The string that the pairs of hexadecimal digits in s stand for.',
    (_, hex) => fromHex(hex) ?? '',
  ),
];

export const CONVERSION_FUNCTIONS: Native<unknown>[] = [
  native('Str(x)', [numeric], 'The number as PRINT shows it, with a space for its sign.', (_, number) =>
    printed(number, false),
  ),
  native('StrI(n)', [whole], 'The integer n as PRINT shows it, with a space for its sign.', (_, number) =>
    printed(number, false),
  ),
  native('Val(s)', [text], 'The number that s starts with, as a float, or 0 if there is none.', (_, string) =>
    float(leadingNumber(string)),
  ),
  native('StrToI(s)', [text], 'The integer that s starts with, or 0 if there is none.', (_, string) =>
    leadingInteger(string),
  ),
  native(
    'HexToInteger(s)',
    [text],
    'The integer that these hexadecimal digits make.',
    (_, hex) => (parseInt(hex.slice(0, 400), 16) || 0) | 0,
  ),
  native('CInt(x)', [real], 'The integer that is nearest to x.', (_, number) => Math.round(number)),
  native('Fix(x)', [real], 'The number x without its fraction.', (_, number) => Math.trunc(number)),
  native('Int(x)', [real], 'The largest integer that is not above x.', (_, number) => Math.floor(number)),
  native('CSng(x)', [real], 'The number x as a float.', (_, number) => float(number)),
  native('CDbl(x)', [real], 'The number x as a double.', (_, number) => new Real(number, true)),
];
