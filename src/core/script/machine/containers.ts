import { SCRIPT_LIMITS } from '../../limits';
import { lowerCase } from '../values/bytes';
import { fail, failLimit } from '../values/errors';
import { allocation, boxed, ScriptObject, type MaybeValue, type Value } from '../values/values';
import { text, whole } from './native';

const ITEM_BYTES = 8;
const ENTRY_BYTES = 96;

/** What `[]` and FOR EACH work on. A look-up that finds nothing gives null. */
export abstract class Container extends ScriptObject {
  /** Where `Next` has got to. */
  cursor = 0;
  abstract readonly count: number;
  abstract get(index: Value, isClassic: boolean): Value;
  abstract set(index: Value, value: Value, isClassic: boolean): void;
  abstract clear(): void;
  /** What FOR EACH gives. It may be the container's own list. */
  abstract contents(): ArrayLike<Value>;
}

export function badIndex(index: number, count: number): never {
  const range = count ? `0 to ${count - 1}` : 'empty';
  return fail('bad-index', `the index ${index} is outside the array, which is ${range}.`);
}

export function checkCount(count: number): void {
  if (count > SCRIPT_LIMITS.arrayItems) failLimit('the items of an array', SCRIPT_LIMITS.arrayItems);
}

/** A container with numbered places. One that may not grow ignores what does not fit. */
export abstract class Sequence extends Container {
  capacity = Infinity;
  /** The size that it was made with. A classic script may index that far, and no further. */
  size = 0;
  abstract at(index: number): Value;
  /** `index` may be past the end. */
  protected abstract put(index: number, value: Value): void;
  abstract insertFirst(value: Value): void;
  abstract removeAt(index: number): Value;

  get(index: Value, isClassic: boolean): Value {
    const place = whole(index);
    if (isClassic) this.checkIndex(place);
    return this.at(place);
  }

  set(index: Value, value: Value, isClassic: boolean): void {
    const place = whole(index);
    if (isClassic || place < 0) this.checkIndex(place);
    if (place < this.capacity) this.put(place, value);
  }

  push(value: Value): void {
    if (this.count < this.capacity) this.put(this.count, value);
  }

  private checkIndex(index: number): void {
    const count = Math.max(this.count, this.size);
    if (index < 0 || index >= count) badIndex(index, count);
  }
}

export class List extends Sequence {
  private items: Value[];

  constructor(
    readonly className: 'roArray' | 'roList' | 'roXMLList',
    items: readonly Value[] = [],
  ) {
    super();
    checkCount(items.length);
    allocation.bytes += items.length * ITEM_BYTES;
    this.items = items.map(boxed);
  }

  get count(): number {
    return this.items.length;
  }

  override get bytes(): number {
    return super.bytes + this.count * ITEM_BYTES;
  }

  override references(): readonly MaybeValue[] {
    return this.items;
  }

  contents(): Value[] {
    return this.items;
  }

  at(index: number): Value {
    return index < 0 ? null : (this.items[index] ?? null);
  }

  insertFirst(value: Value): void {
    if (this.count >= this.capacity) return;
    this.push(null);
    this.items.pop();
    this.items.unshift(boxed(value));
  }

  removeAt(index: number): Value {
    if (index < 0) return null;
    return (index ? this.items.splice(index, 1)[0] : this.items.shift()) ?? null;
  }

  clear(): void {
    this.items = [];
  }

  protected put(index: number, value: Value): void {
    const { items } = this;
    if (index >= items.length) {
      checkCount(index + 1);
      allocation.bytes += (index + 1 - items.length) * ITEM_BYTES;
      while (items.length < index) items.push(null);
    }
    items[index] = boxed(value);
  }
}

interface Entry {
  key: string;
  value: Value;
}

/** An associative array. Its keys are in a Map, so none of them means anything to JavaScript. */
export class Keys extends Container {
  readonly className = 'roAssociativeArray';
  private entries = new Map<string, Entry>();
  private isCaseSensitive = false;
  private keys: string[] | undefined;

  get count(): number {
    return this.entries.size;
  }

  override get bytes(): number {
    return super.bytes + this.count * ENTRY_BYTES;
  }

  override references(): readonly MaybeValue[] {
    const references: Value[] = [];
    for (const { key, value } of this.entries.values()) references.push(key, value);
    return references;
  }

  contents(): string[] {
    return (this.keys ??= Array.from(this.entries.values(), ({ key }) => key));
  }

  /** By a name from the script's text, which is in lower case already. */
  member(name: string): MaybeValue {
    return (this.entries.get(name) ?? this.inOtherCase(name))?.value;
  }

  setMember(name: string, value: Value, key = name): void {
    const entry = this.entries.get(name);
    if (entry) entry.value = boxed(value);
    else {
      checkCount(this.count + 1);
      allocation.bytes += ENTRY_BYTES + key.length;
      this.entries.set(name, { key, value: boxed(value) });
      this.keys = undefined;
    }
  }

  has(key: string): boolean {
    return this.entries.has(this.fold(key));
  }

  get(key: Value): Value {
    return this.entries.get(this.fold(text(key)))?.value ?? null;
  }

  set(key: Value, value: Value): void {
    this.setMember(this.fold(text(key)), value, text(key));
  }

  delete(key: string): boolean {
    this.keys = undefined;
    return this.entries.delete(this.fold(key));
  }

  clear(): void {
    [this.entries, this.keys] = [new Map<string, Entry>(), undefined];
  }

  beCaseSensitive(): void {
    this.isCaseSensitive = true;
    this.entries = new Map(Array.from(this.entries.values(), (entry) => [entry.key, entry]));
  }

  private inOtherCase(name: string): Entry | undefined {
    return this.isCaseSensitive
      ? [...this.entries.values()].find(({ key }) => lowerCase(key) === name)
      : undefined;
  }

  private fold(key: string): string {
    return this.isCaseSensitive ? key : lowerCase(key);
  }
}

export function keysOf(entries: Record<string, Value>): Keys {
  const keys = new Keys();
  for (const [key, value] of Object.entries(entries)) keys.set(key, value);
  return keys;
}

/** A key of what may be no associative array at all. */
export const fieldOf = (keys: MaybeValue, key: string): Value =>
  keys instanceof Keys ? keys.get(key) : null;

export const itemsOf = (list: Value): Value[] =>
  list instanceof Sequence ? Array.from(list.contents()) : list === null ? [] : [list];
