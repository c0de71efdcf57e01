import type { TypeName } from '../language/syntax';
import { fail } from '../values/errors';
import { asNumeric, sizeOf, toInteger } from '../values/operators';
import { boxed, describeType, float, Real, unboxed, type Value } from '../values/values';
import { Routine } from './routine';

export type Convert = (value: Value) => Value;

const TYPE_OF_SUFFIX = new Map<string, TypeName>([
  ['%', 'integer'],
  ['!', 'float'],
  ['#', 'double'],
  ['$', 'string'],
]);

export const typeOfName = (name: string): TypeName => TYPE_OF_SUFFIX.get(name.slice(-1)) ?? 'dynamic';

/** Undefined if it cannot be one. */
function converted(value: Value, type: TypeName, isClassic: boolean): Value | undefined {
  if (type === 'object') return boxed(value);
  if (type === 'function') return value instanceof Routine ? value : undefined;
  const plain = unboxed(value);
  if (type === 'string') return typeof plain === 'string' ? plain : undefined;
  const number = asNumeric(plain, isClassic) ?? (typeof plain === 'boolean' ? Number(plain) : undefined);
  if (number === undefined) return undefined;
  if (type === 'boolean') return sizeOf(number) !== 0;
  if (type === 'integer') return toInteger(number);
  return type === 'float' ? float(sizeOf(number)) : new Real(sizeOf(number), true);
}

/** Undefined for a type that takes any value as it is. `holder` is what must be of that type. */
export function converterTo(type: TypeName, holder: string, isClassic: boolean): Convert | undefined {
  if (type === 'dynamic' || type === 'void') return undefined;
  const wanted = `${type === 'integer' ? 'an' : 'a'} ${type}`;
  return (value) => {
    // In a classic script 0 stands for no object, and must still look like it.
    if (type === 'object' && isClassic && value === 0) return value;
    const result = converted(value, type, isClassic);
    if (result !== undefined) return result;
    return fail('type-mismatch', `type mismatch: ${holder} must be ${wanted}, not ${describeType(value)}.`);
  };
}

/** What a variable of a classic script holds before it is given anything. */
export const blankOf = (name: string): Value =>
  name.endsWith('$') ? '' : (converterTo(typeOfName(name), name, true)?.(0) ?? 0);
