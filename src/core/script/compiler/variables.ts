import { quote } from '../../problem';
import type { Name } from '../language/syntax';
import { blankOf, converterTo, typeOfName } from '../machine/convert';
import { DimArray, sizesOf } from '../machine/dim';
import type { Frame } from '../machine/routine';
import { fail } from '../values/errors';
import { ScriptObject, type MaybeValue, type Value } from '../values/values';
import type { Emitter } from './emitter';

/** BASIC's highest index for an array that has no DIM. */
const UNDIMMED_BOUND = 10;

const arraySlot = (code: Emitter, name: Name): number => code.slotOf(`${code.fullName(name)}()`);

/** Gives undefined for a variable of a modern script that is unset. */
export function readerOf(code: Emitter, variable: Name): (frame: Frame) => MaybeValue {
  const name = code.fullName(variable);
  const isVariable = code.isVariable(variable);
  const routine = code.routine.unit.functions.get(variable.name);
  if (routine && !isVariable) return () => routine;
  const slot = !isVariable && code.isArray(variable) ? arraySlot(code, variable) : code.slotOf(name);
  const blank = code.isClassic ? blankOf(name) : undefined;
  return (frame) => {
    const value = frame.locals[slot];
    return value !== undefined ? value : name === 'm' ? frame.self : blank;
  };
}

export function compileRead(code: Emitter, variable: Name): void {
  if ((variable.name === 'err' || variable.name === 'erl') && code.isClassic && !code.isVariable(variable)) {
    code.emit(({ stack, lastError }) =>
      stack.push(variable.name === 'err' ? lastError.number : lastError.line),
    );
    return;
  }
  const read = readerOf(code, variable);
  const slot = code.isVariable(variable) ? code.slotOf(code.fullName(variable)) : undefined;
  const checked = (frame: Frame): Value => {
    const value = read(frame);
    if (value !== undefined) return value;
    return fail('unset-variable', `${quote(variable.spelt)} has not been given a value. Check its spelling.`);
  };
  if (slot === undefined) code.emit(({ stack }, frame) => stack.push(checked(frame)));
  else code.emit(({ stack }, frame) => stack.push(frame.locals[slot] ?? checked(frame)));
}

export function writerOf(code: Emitter, variable: Name): (frame: Frame, value: Value) => void {
  const name = code.fullName(variable);
  const slot = code.slotOf(name);
  const convert = converterTo(typeOfName(name), quote(variable.spelt), code.isClassic);
  return ({ locals }, value) => {
    locals[slot] = convert ? convert(value) : value;
  };
}

/** Stores the top of the stack. */
export function compileWrite(code: Emitter, variable: Name): void {
  const name = code.fullName(variable);
  const [slot, write] = [code.slotOf(name), writerOf(code, variable)];
  if (typeOfName(name) === 'dynamic') code.emit(({ stack }, { locals }) => (locals[slot] = stack.pop()));
  else code.emit((machine, frame) => write(frame, machine.pop()));
}

/** Gives what makes a classic array of this name, and the slot that it goes in. */
export function classicArray(
  code: Emitter,
  array: Name,
): { slot: number; make: (sizes: number[]) => DimArray } {
  const name = code.fullName(array);
  const convert = converterTo(typeOfName(name), `an item of ${quote(array.spelt)}`, true);
  return { slot: arraySlot(code, array), make: (sizes) => new DimArray(sizes, blankOf(name), convert) };
}

/** Pushes the array that `name(..)` means in a classic script. */
export function compileClassicArray(code: Emitter, array: Name, dimensions: number): void {
  const { slot, make } = classicArray(code, array);
  const plain = code.slotOf(code.fullName(array));
  code.emit(({ stack }, { locals }) => {
    // An array that was passed in, or created as an object, is in the plain variable.
    const passed = locals[plain] instanceof ScriptObject ? locals[plain] : undefined;
    stack.push(
      locals[slot] ??
        passed ??
        (locals[slot] = make(sizesOf(new Array<Value>(dimensions).fill(UNDIMMED_BOUND)))),
    );
  });
}
