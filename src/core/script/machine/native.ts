import { fail, ScriptError } from '../values/errors';
import { asNumeric, sizeOf, toInteger } from '../values/operators';
import { describeType, unboxed, type Real, type Value } from '../values/values';

/** Null is the failure value, which is 0 in a classic script. Nothing at all is true. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
export type Result = Value | void;
export type Answer = Result | Promise<Result | Takeover | Rest> | Rest | Takeover;

/** The script does nothing until `isOver` or the time is up. Then `read` gives the call's result. */
export class Rest {
  /** On the clock. Set when the rest begins, and kept through a stop in the debugger. */
  endsAt: number | undefined;

  constructor(
    readonly ms: number,
    readonly isOver: () => boolean,
    readonly read: () => Answer,
  ) {}
}

/** A call that is carried on by more script, as Eval is. */
export class Takeover {
  constructor(readonly begin: () => void) {}
}

/** A function or method of Vitrine's own, with what the reference says of it. */
export interface Native<Self> {
  /** Such as `Mid(s, start[, n])`. Other spellings of the name stand before it, with bars between. */
  signature: string;
  names: string[];
  help: string;
  least: number;
  most: number;
  call: (self: Self, args: Value[]) => Answer;
  /** It cannot do its job on a PC. The log and `check` say so. */
  isIgnored?: true;
}

/** Checks an argument, and gives it in the form that the code wants. */
export type Reader<Read> = ((value: Value) => Read) & { isOptional?: true };

export function wrongType(wanted: string, value: Value): never {
  return fail('type-mismatch', `type mismatch: ${wanted} is needed, not ${describeType(value)}.`);
}

export const anything: Reader<Value> = (value) => value;

export const numeric: Reader<number | Real> = (value) => {
  const plain = unboxed(value);
  return typeof plain === 'boolean'
    ? Number(plain)
    : (asNumeric(plain, false) ?? wrongType('a number', value));
};
export const real: Reader<number> = (value) => sizeOf(numeric(value));
export const whole: Reader<number> = (value) =>
  typeof value === 'number' ? value : toInteger(numeric(value));
export const flag: Reader<boolean> = (value) => real(value) !== 0;

export const text: Reader<string> = (value) => {
  const plain = unboxed(value);
  return typeof plain === 'string' ? plain : wrongType('a string', value);
};

export const instance =
  <Instance>(of: abstract new (...args: never[]) => Instance, wanted: string): Reader<Instance> =>
  (value) =>
    value instanceof of ? value : wrongType(wanted, value);

export const optional = <Read>(read: Reader<Read>): Reader<Read | undefined> =>
  Object.assign((value: Value) => read(value), { isOptional: true as const });

type ReadBy<Readers extends readonly unknown[]> = {
  -readonly [At in keyof Readers]: Readers[At] extends Reader<infer Read> ? Read : never;
};

/** Takes its arguments as they come, `least` of them or more. */
export function variadic<Self>(
  signature: string,
  least: number,
  help: string,
  call: Native<Self>['call'],
): Native<Self> {
  const names = signature.slice(0, signature.indexOf('(')).split('|');
  return { signature, names, help, least, most: Infinity, call };
}

export function native<Self, const Readers extends readonly Reader<unknown>[]>(
  signature: string,
  readers: Readers,
  help: string,
  run: (self: Self, ...args: ReadBy<Readers>) => Answer,
): Native<Self> {
  const read = (value: Value, at: number): unknown => {
    try {
      return readers[at]?.(value);
    } catch (thrown) {
      if (thrown instanceof ScriptError)
        thrown.message = `in argument ${at + 1} of ${signature}: ${thrown.message}`;
      throw thrown;
    }
  };
  const least = readers.filter(({ isOptional }) => !isOptional).length;
  const call = (self: Self, args: Value[]): Answer => run(self, ...(args.map(read) as ReadBy<Readers>));
  return { ...variadic(signature, least, help, call), most: readers.length };
}

/** By name in lower case. */
export const byName = <Self>(natives: Native<Self>[]): Map<string, Native<Self>> =>
  new Map(natives.flatMap((one) => one.names.map((name) => [name.toLowerCase(), one])));
