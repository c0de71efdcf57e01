/** A float or a double. An integer is a plain number, always of 32 bits. */
export class Real {
  constructor(
    readonly value: number,
    readonly isDouble: boolean,
  ) {}
}

export type Plain = number | Real | string | boolean;
/** Null is `invalid`. */
export type Value = Plain | ScriptObject | null;
/** Undefined until a variable is given a value. */
export type MaybeValue = Value | undefined;

/** What stands for nothing. */
export const failureOf = (isClassic: boolean): Value => (isClassic ? 0 : null);

export const float = (value: number): Real => new Real(Math.fround(value), false);
/** An integer, or a double if it does not fit in one. */
export const integer = (value: number): number | Real =>
  (value | 0) === value ? value | 0 : new Real(value, true);

const OBJECT_BYTES = 64;

/** Bytes taken so far on this thread, roughly. It only says when a script's memory is worth measuring. */
export const allocation = { bytes: 0 };

/** All that a script can hold is a plain value or one of these. It never sees their fields. */
export abstract class ScriptObject {
  abstract readonly className: string;
  /** The walk that last came by. */
  visit = 0;

  constructor() {
    allocation.bytes += OBJECT_BYTES;
  }

  /** What it counts as in an operator, in PRINT and as an argument. */
  get standIn(): Plain | undefined {
    return undefined;
  }

  /** As a container holds it. Only a function differs from itself in that. */
  get held(): this {
    return this;
  }

  get original(): this {
    return this;
  }

  /** Its own size, without what it refers to. */
  get bytes(): number {
    return OBJECT_BYTES;
  }

  references(): readonly MaybeValue[] {
    return [];
  }
}

function boxNameOf(value: Plain): string {
  if (value instanceof Real) return value.isDouble ? 'roDouble' : 'roFloat';
  return typeof value === 'number' ? 'roInt' : typeof value === 'string' ? 'roString' : 'roBoolean';
}

/** A plain value as an object, which is how containers hold it. */
export class Box extends ScriptObject {
  constructor(public value: Plain) {
    super();
    if (typeof value === 'string') allocation.bytes += value.length;
  }

  get className(): string {
    return boxNameOf(this.value);
  }

  override get standIn(): Plain {
    return this.value;
  }

  override references(): readonly MaybeValue[] {
    return [this.value];
  }
}

export const boxed = (value: Value): ScriptObject | null =>
  value === null ? null : value instanceof ScriptObject ? value.held : new Box(value);

export const unboxed = (value: Value): Value =>
  value instanceof ScriptObject ? (value.standIn ?? value) : value;

const CLASSIC_NAMES = {
  roInt: 'rotINT32',
  roBoolean: 'rotINT32',
  roFloat: 'rotFLOAT',
  roString: 'rotSTRING',
  roDouble: 'Double',
};
const MODERN_NAMES = {
  roInt: 'Integer',
  roBoolean: 'Boolean',
  roFloat: 'Float',
  roString: 'String',
  roDouble: 'Double',
};

export function typeOf(value: MaybeValue, isClassic: boolean): string {
  if (value === undefined) return '<uninitialized>';
  if (value === null) return 'Invalid';
  if (value instanceof ScriptObject)
    return isClassic && value.className === 'roBoolean' ? 'roInt' : value.className;
  return (isClassic ? CLASSIC_NAMES : MODERN_NAMES)[boxNameOf(value) as keyof typeof MODERN_NAMES];
}

/** For a message, as in "a String". */
export function describeType(value: Value): string {
  const type = typeOf(value instanceof Box ? value.value : value, false);
  return value === null ? 'invalid' : `${type === 'Integer' ? 'an' : 'a'} ${type}`;
}
