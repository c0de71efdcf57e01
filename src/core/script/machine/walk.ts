import { allocation, ScriptObject, type MaybeValue, type Value } from '../values/values';
import { Container, Keys } from './containers';
import { DimArray } from './dim';
import { wrongType, type Answer } from './native';

const ITEM_BYTES = 8;

/** An object whose FOR EACH never ends, as it waits for each item. */
export interface Endless {
  awaitNext(): Answer;
}

/** Where a FOR EACH has got to. It has its own list, so the loop may change the container. */
export class Walk extends ScriptObject {
  readonly className = 'Walk';
  readonly endless: Endless | undefined;
  private readonly items: readonly MaybeValue[];
  private at = 0;

  constructor(private readonly container: Value) {
    super();
    if (container instanceof Container) this.items = Array.from(container.contents());
    else if (container instanceof DimArray) this.items = container.references();
    else if (container instanceof ScriptObject && 'awaitNext' in container)
      [this.items, this.endless] = [[], container as Endless];
    else this.items = container === null ? [] : wrongType('an array, a list or a port', container);
    allocation.bytes += this.bytes;
  }

  override get bytes(): number {
    return super.bytes + this.items.length * ITEM_BYTES;
  }

  override references(): readonly MaybeValue[] {
    return this.container instanceof Keys ? [this.container] : [this.container, ...this.items];
  }

  /** Undefined at the end. A key that has been deleted meanwhile is left out. */
  next(): MaybeValue {
    const { container, items } = this;
    while (container instanceof Keys && this.at < items.length && !container.has(items[this.at] as string))
      this.at++;
    return items[this.at++];
  }
}
