import { describeBytes } from '../../limits';
import { causeOf, error, problemAt, type Finding, type Place, type Problem } from '../../problem';

/** Each kind of fault, with the number that a script sees for it. */
export const ERROR_NUMBERS = {
  'next-without-for': 0,
  'syntax-error': 2,
  'return-without-gosub': 4,
  'out-of-data': 6,
  'bad-argument': 8,
  'out-of-memory': 12,
  'missing-label': 14,
  'bad-index': 16,
  'dimensioned-twice': 18,
  'division-by-zero': 20,
  'type-mismatch': 24,
  'string-too-long': 28,
  'stack-overflow': 223,
  'no-such-function': 224,
  'unset-variable': 233,
  'not-an-object': 236,
  'wrong-argument-count': 241,
  'no-such-method': 244,
  'wrong-method-arguments': 245,
  stop: 247,
} as const;

export const NORMAL_END = 252;
export const RETURNED_VALUE = 226;

export type ErrorKind = keyof typeof ERROR_NUMBERS;

export class ScriptError extends Error {
  constructor(
    readonly kind: ErrorKind,
    message: string,
    /** Whoever knows the statement fills it in. */
    public place?: Place,
  ) {
    super(message);
  }

  get number(): number {
    return ERROR_NUMBERS[this.kind];
  }

  /** `otherwise` is for a fault that no statement caused. */
  toProblem(otherwise: Place): Problem {
    return problemAt(this.place ?? otherwise, error(this.kind, `${this.message} (error ${this.number})`));
  }
}

export function fail(kind: ErrorKind, message: string): never {
  throw new ScriptError(kind, message);
}

export function failLimit(what: string, most: number, unit?: 'bytes'): never {
  const limit = unit ? describeBytes(most) : most.toLocaleString('en');
  return fail('out-of-memory', `the limit for ${what} is ${limit}.`);
}

/** For what no script should be able to cause. */
export const crashOf = (cause: unknown): Finding =>
  error('script-crashed', `the script was ended: ${causeOf(cause)}.`);
