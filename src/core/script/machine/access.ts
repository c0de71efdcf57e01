import { closest, didYouMean } from '../../card/suggest';
import { quote } from '../../problem';
import type { Name } from '../language/syntax';
import { fail } from '../values/errors';
import { boxed, describeType, failureOf, ScriptObject, type Value } from '../values/values';
import { Container, Keys } from './containers';
import { DimArray } from './dim';
import { checkArgumentCount, type Machine } from './machine';
import { wrongType } from './native';
import { Routine } from './routine';

// What the dot, the square brackets and the round brackets do while a script runs.

/** XML, in which the dot leads to children, and `@` to an attribute. Names are in lower case. */
export interface Markup {
  childrenNamed(name: string): Value;
  attribute(name: string): Value;
}

export const isMarkup = (value: Value): value is ScriptObject & Markup =>
  value instanceof ScriptObject && 'childrenNamed' in value;

export const attributeOf = (value: Value, { name }: Name): Value =>
  isMarkup(value) ? value.attribute(name) : wrongType('an XML element before "@"', value);

function notIndexable(value: Value): never {
  return fail('type-mismatch', `type mismatch: only an array can be indexed, not ${describeType(value)}.`);
}

export function getItem(container: Value, indexes: Value[], isClassic: boolean): Value {
  if (container instanceof DimArray) return container.get(indexes);
  let value = container;
  for (const index of indexes)
    value =
      (value instanceof Container ? value.get(index, isClassic) : notIndexable(value)) ??
      failureOf(isClassic);
  return value;
}

export function setItem(container: Value, indexes: Value[], value: Value, isClassic: boolean): void {
  if (container instanceof DimArray) {
    container.set(indexes, value);
    return;
  }
  const last = indexes.pop() ?? null;
  const inner = getItem(container, indexes, isClassic);
  if (inner instanceof Container) inner.set(last, value, isClassic);
  else notIndexable(inner);
}

export function notAnObject(value: Value, { spelt }: Name, isClassic: boolean): never {
  const hint = value === failureOf(isClassic) ? ' It was never set, or CreateObject failed.' : '';
  return fail(
    'not-an-object',
    `${quote(`.${spelt}`)} needs an object before the dot, and this is ${value === 0 ? '0' : describeType(value)}.${hint}`,
  );
}

/** The object, then `count` arguments, are on the stack. */
export function callMethod(machine: Machine, method: Name, count: number, isClassic: boolean): void {
  const receiver = machine.stack[machine.stack.length - count - 1] as Value;
  const own = receiver instanceof Keys ? receiver.member(method.name) : undefined;
  if (own instanceof Routine) {
    const args = machine.take(count);
    machine.call(own, args, machine.pop());
    return;
  }
  const object = boxed(receiver) ?? notAnObject(receiver, method, isClassic);
  const { surroundings } = machine;
  const native = surroundings.methodOf(object.className, method.name);
  if (native) {
    checkArgumentCount(method.spelt, native, count, true);
    if (native.isIgnored) surroundings.tellIgnored(object.className, method.spelt);
    machine.callNative(native, object, count, 1);
  } else if (own instanceof ScriptObject && count && isClassic)
    machine.answer(getItem(own, machine.take(count), true), machine.stack.length - 1);
  else {
    if (object !== receiver && typeof receiver !== 'string') notAnObject(receiver, method, isClassic);
    const fix = didYouMean(
      closest(method.spelt, surroundings.methodNames(object.className)),
      'See docs/objects.md for those that it has.',
    );
    fail('no-such-method', `${object.className} has no method ${quote(method.spelt)}. ${fix}`);
  }
}

/** A function or an array, then `count` arguments, are on the stack. */
export function callValue(machine: Machine, count: number, isClassic: boolean): void {
  const args = machine.take(count);
  const callee = machine.pop();
  if (callee instanceof Routine) machine.call(callee, args, callee.unit.shared);
  else if (count && (callee instanceof Container || callee instanceof DimArray))
    machine.stack.push(getItem(callee, args, isClassic));
  else fail('no-such-function', `only a function can be called, not ${describeType(callee)}.`);
}
