import { fail } from './errors';
import { reserveString } from './strings';
import { Box, describeType, float, integer, Real, ScriptObject, unboxed, type Value } from './values';

type Numeric = number | Real;
export type BinaryOperator = (left: Value, right: Value, isClassic: boolean) => Value;

/** Undefined if it does not count as a number. */
export function asNumeric(value: Value, isClassic: boolean): Numeric | undefined {
  const plain = unboxed(value);
  if (typeof plain === 'number' || plain instanceof Real) return plain;
  return typeof plain === 'boolean' && isClassic ? -Number(plain) | 0 : undefined;
}

export const sizeOf = (number: Numeric): number => (typeof number === 'number' ? number : number.value);
const isDouble = (number: Numeric): boolean => typeof number !== 'number' && number.isDouble;

/** Rounds down. A mask of 2^31 and up keeps its bits. */
export const toInteger = (number: Numeric): number => Math.floor(sizeOf(number)) | 0;

function mismatch(operator: string, ...operands: Value[]): never {
  const types = operands.map(describeType);
  const hint = operator === '+' && types.includes('a String') ? ' Str() turns a number into a string.' : '';
  return fail('type-mismatch', `type mismatch: "${operator}" cannot take ${types.join(' and ')}.${hint}`);
}

/** `keepsIntegers`: two of them give a third. */
function arithmetic(
  operator: string,
  compute: (a: number, b: number) => number,
  keepsIntegers = true,
): BinaryOperator {
  return (left, right, isClassic) => {
    if (keepsIntegers && typeof left === 'number' && typeof right === 'number')
      return integer(compute(left, right));
    const a = asNumeric(left, isClassic) ?? mismatch(operator, left, right);
    const b = asNumeric(right, isClassic) ?? mismatch(operator, left, right);
    const result = compute(sizeOf(a), sizeOf(b));
    if (keepsIntegers && typeof a === 'number' && typeof b === 'number') return integer(result);
    return isDouble(a) || isDouble(b) ? new Real(result, true) : float(result);
  };
}

const divisor = (number: number): number => number || fail('division-by-zero', 'division by zero.');
const sum = arithmetic('+', (a, b) => a + b);

export const add: BinaryOperator = (left, right, isClassic) => {
  if (typeof left === 'number' && typeof right === 'number') return integer(left + right);
  const a = unboxed(left);
  const b = unboxed(right);
  if (typeof a !== 'string' || typeof b !== 'string') return sum(left, right, isClassic);
  reserveString(a.length + b.length);
  return a + b;
};

/** Below, at or above zero. NaN if they are not equal and have no order. */
function compare(operator: string, left: Value, right: Value, isClassic: boolean): number {
  const a = unboxed(left);
  const b = unboxed(right);
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  const isEquality = operator === '=' || operator === '<>';
  if (isEquality && (typeof a === 'boolean' || typeof b === 'boolean')) {
    const [first, second] = [asTruth(a), asTruth(b)];
    if (first !== undefined && second !== undefined) return first === second ? 0 : NaN;
  }
  const x = asNumeric(a, isClassic);
  const y = asNumeric(b, isClassic);
  if (x !== undefined && y !== undefined) return sizeOf(x) === sizeOf(y) ? 0 : sizeOf(x) - sizeOf(y);
  // Any object may be tested against the failure value, even an event that stands in for a string.
  const isTestable = (value: Value, other: Value): boolean =>
    value === null ||
    (value instanceof ScriptObject &&
      !(value instanceof Box) &&
      (other instanceof ScriptObject || (isClassic && other === 0)));
  const itself = (value: Value): Value => (value instanceof ScriptObject ? value.original : value);
  if (isEquality && (isTestable(left, b) || isTestable(right, a)))
    return itself(left) === itself(right) ? 0 : NaN;
  return mismatch(operator, left, right);
}

function comparison(operator: string, holds: (order: number) => boolean): BinaryOperator {
  return (left, right, isClassic) =>
    holds(
      typeof left === 'number' && typeof right === 'number'
        ? left - right
        : compare(operator, left, right, isClassic),
    );
}

function asTruth(value: Value): boolean | undefined {
  const plain = unboxed(value);
  if (typeof plain === 'boolean') return plain;
  const number = asNumeric(plain, false);
  return number === undefined ? undefined : sizeOf(number) !== 0;
}

export function isTrue(value: Value, isClassic: boolean): boolean {
  if (typeof value === 'boolean') return value;
  // The other thing that such a variable can hold is 0.
  if (isClassic && value instanceof ScriptObject && !(value instanceof Box)) return asTruth(value) ?? true;
  return (
    asTruth(value) ??
    fail(
      'type-mismatch',
      `type mismatch: a condition must be true, false or a number, not ${describeType(value)}.`,
    )
  );
}

/** `isBitwise`: a truth value beside a number counts as -1 or 0, as in the first generation. */
function logical(
  operator: string,
  combine: (a: number, b: number) => number,
  isBitwise: boolean,
): BinaryOperator {
  return (left, right) => {
    const truths = Number(typeof unboxed(left) === 'boolean') + Number(typeof unboxed(right) === 'boolean');
    const a = asNumeric(left, true) ?? mismatch(operator, left, right);
    const b = asNumeric(right, true) ?? mismatch(operator, left, right);
    if (truths === 0 || (truths === 1 && isBitwise)) return combine(toInteger(a), toInteger(b));
    return combine(Number(sizeOf(a) !== 0), Number(sizeOf(b) !== 0)) !== 0;
  };
}

export const OPERATORS = new Map<string, BinaryOperator>([
  ['+', add],
  ['-', arithmetic('-', (a, b) => a - b)],
  ['*', arithmetic('*', (a, b) => a * b)],
  ['/', arithmetic('/', (a, b) => a / divisor(b), false)],
  ['mod', arithmetic('MOD', (a, b) => Math.trunc(a) % divisor(Math.trunc(b)))],
  ['^', arithmetic('^', (a, b) => a ** b, false)],
  ['=', comparison('=', (order) => order === 0)],
  ['<>', comparison('<>', (order) => order !== 0)],
  ['<', comparison('<', (order) => order < 0)],
  ['>', comparison('>', (order) => order > 0)],
  ['<=', comparison('<=', (order) => order <= 0)],
  ['>=', comparison('>=', (order) => order >= 0)],
  ['and', logical('AND', (a, b) => a & b, false)],
  ['or', logical('OR', (a, b) => a | b, false)],
  ['bitwise and', logical('AND', (a, b) => a & b, true)],
  ['bitwise or', logical('OR', (a, b) => a | b, true)],
]);

export function negate(value: Value, isClassic: boolean): Numeric {
  const number = asNumeric(value, isClassic) ?? mismatch('-', value);
  return typeof number === 'number' ? integer(-number) : new Real(0 - number.value, number.isDouble);
}

export const UNARY_OPERATORS = new Map<string, (operand: Value, isClassic: boolean) => Value>([
  ['-', negate],
  ['+', (operand, isClassic) => asNumeric(operand, isClassic) ?? mismatch('+', operand)],
  [
    'not',
    (operand) => {
      const plain = unboxed(operand);
      return typeof plain === 'boolean'
        ? !plain
        : ~toInteger(asNumeric(plain, false) ?? mismatch('NOT', operand));
    },
  ],
]);
