import { SCRIPT_LIMITS } from '../../limits';
import { Keys, List, Sequence } from '../machine/containers';
import { wrongType } from '../machine/native';
import { textOf, type Encoding } from '../values/bytes';
import { fail } from '../values/errors';
import { checkLength, formatNumber } from '../values/strings';
import { float, Real, ScriptObject, unboxed, type Value } from '../values/values';

const FLOAT_DIGITS = 7;

function checkDepth(depth: number): void {
  if (depth > SCRIPT_LIMITS.nesting)
    fail(
      'bad-argument',
      `JSON may be nested ${SCRIPT_LIMITS.nesting} deep at most. Something may hold itself.`,
    );
}

function valueOf(parsed: unknown, encoding: Encoding, depth: number): Value {
  checkDepth(depth);
  if (typeof parsed === 'string') return encoding.stringOf(parsed);
  if (typeof parsed === 'number') {
    if ((parsed | 0) === parsed) return parsed | 0;
    return Number(parsed.toPrecision(FLOAT_DIGITS)) === parsed ? float(parsed) : new Real(parsed, true);
  }
  if (typeof parsed !== 'object' || parsed === null) return parsed as boolean | null;
  if (Array.isArray(parsed))
    return new List(
      'roArray',
      parsed.map((item) => valueOf(item, encoding, depth + 1)),
    );
  const keys = new Keys();
  for (const [written, item] of Object.entries(parsed)) {
    const key = encoding.stringOf(written);
    if (keys.has(key)) keys.beCaseSensitive();
    keys.set(key, valueOf(item, encoding, depth + 1));
  }
  return keys;
}

export function parseJson(string: string, encoding: Encoding): Value {
  try {
    return valueOf(JSON.parse(textOf(string)), encoding, 0);
  } catch {
    return null;
  }
}

const inAscii = (bytes: string): string =>
  textOf(bytes).replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Keys are in order, so that the same content always gives the same text. */
export function formatJson(whole: Value, escapes = false): string {
  const pieces: string[] = [];
  let length = 0;
  const put = (bytes: string): void => {
    const piece = escapes ? inAscii(bytes) : bytes;
    checkLength((length += piece.length));
    pieces.push(piece);
  };
  const write = (held: Value, depth: number): void => {
    const value = unboxed(held);
    checkDepth(depth);
    if (value instanceof Keys) {
      put('{');
      [...value.contents()].sort().forEach((key, at) => {
        put(`${at ? ',' : ''}${JSON.stringify(key)}:`);
        write(value.get(key), depth + 1);
      });
      put('}');
    } else if (value instanceof Sequence) {
      put('[');
      for (let at = 0; at < value.count; at++) {
        if (at) put(',');
        write(value.at(at), depth + 1);
      }
      put(']');
    } else if (value instanceof ScriptObject)
      wrongType('an array, an associative array or a plain value', value);
    else if (value instanceof Real) put(Number.isFinite(value.value) ? formatNumber(value) : 'null');
    else put(JSON.stringify(value));
  };
  write(whole, 0);
  return pieces.join('');
}
