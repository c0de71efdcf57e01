import { describeBytes, SCRIPT_LIMITS } from '../../limits';
import { fail } from './errors';
import { allocation, ScriptObject, type Real, type Value } from './values';

export function checkLength(length: number): void {
  if (length > SCRIPT_LIMITS.stringBytes)
    fail('string-too-long', `the limit for a string is ${describeBytes(SCRIPT_LIMITS.stringBytes)}.`);
}

/** To be called before a string of this length is made. */
export function reserveString(length: number): void {
  checkLength(length);
  allocation.bytes += length;
}

/** A slice keeps the whole of its source alive, unseen by any count. This does not. */
export const copied = (slice: string): string => (slice.length > 12 ? ` ${slice}`.slice(1) : slice);

export function part(string: string, start: number, end = string.length): string {
  const slice = string.slice(start, end);
  return slice.length === string.length ? string : copied(slice);
}

/** As C's %g writes it. */
export function formatNumber(number: number | Real): string {
  if (typeof number === 'number') return String(number);
  const { value, isDouble } = number;
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  const digits = isDouble ? 16 : 7;
  const [mantissa = '', power = ''] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  const trimmed = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (exponent >= -4 && exponent < digits) return trimmed(value.toFixed(digits - 1 - exponent));
  return `${trimmed(mantissa)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** As PRINT shows one value. */
export function printed(value: Value, isClassic: boolean): string {
  if (value instanceof ScriptObject)
    return value.standIn === undefined
      ? `<Component: ${value.className}>`
      : printed(value.standIn, isClassic);
  if (value === null) return 'invalid';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return isClassic ? printed(value ? -1 : 0, true) : String(value);
  const text = formatNumber(value);
  return text.startsWith('-') ? text : ` ${text}`;
}
