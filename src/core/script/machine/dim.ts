import { fail } from '../values/errors';
import { allocation, ScriptObject, type MaybeValue, type Value } from '../values/values';
import { badIndex, checkCount, List } from './containers';
import type { Convert } from './convert';
import { whole } from './native';

const ITEM_BYTES = 8;

/** DIM names the highest index of each dimension. */
export function sizesOf(bounds: Value[]): number[] {
  const sizes = bounds.map((bound) => whole(bound) + 1);
  if (sizes.some((size) => size < 1)) fail('bad-index', 'the size of an array cannot be negative.');
  checkCount(sizes.reduce((product, size) => product * size));
  return sizes;
}

/** What DIM makes in a modern script: arrays of arrays, the innermost empty. */
export function nestedArrays(sizes: number[]): List {
  const outermost = new List('roArray');
  let level = [outermost];
  let made = 0;
  for (const size of sizes.slice(0, -1)) {
    checkCount((made += level.length * size));
    level = level.flatMap((outer) =>
      Array.from({ length: size }, () => {
        const inner = new List('roArray');
        outer.push(inner);
        return inner;
      }),
    );
  }
  return outermost;
}

/** What DIM makes in a classic script: a fixed size, and plain values of one type. */
export class DimArray extends ScriptObject {
  readonly className = 'Array';
  private readonly items: Value[];

  constructor(
    private readonly sizes: number[],
    blank: Value,
    private readonly convert: Convert | undefined,
  ) {
    super();
    this.items = new Array<Value>(sizes.reduce((product, size) => product * size)).fill(blank);
    allocation.bytes += this.bytes;
  }

  override get bytes(): number {
    return super.bytes + this.items.length * ITEM_BYTES;
  }

  override references(): readonly MaybeValue[] {
    return this.items;
  }

  get(indexes: Value[]): Value {
    return this.items[this.placeOf(indexes)] ?? null;
  }

  set(indexes: Value[], value: Value): void {
    allocation.bytes += typeof value === 'string' ? value.length : ITEM_BYTES;
    this.items[this.placeOf(indexes)] = this.convert ? this.convert(value) : value;
  }

  private placeOf(indexes: Value[]): number {
    const { sizes } = this;
    if (indexes.length !== sizes.length)
      fail('bad-index', `this array takes ${sizes.length} indexes in its brackets, not ${indexes.length}.`);
    return sizes.reduce((place, size, dimension) => {
      const index = whole(indexes[dimension] ?? null);
      return index >= 0 && index < size ? place * size + index : badIndex(index, size);
    }, 0);
  }
}
