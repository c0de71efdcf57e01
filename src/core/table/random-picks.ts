import { Dice } from '../playlist/shuffle';
import type { RandomPick, State, Table } from './table';

interface Order {
  dice: Dice;
  taken: number;
  coming: State[];
  last?: State | undefined;
}

/** Another player is not told of more than this many. */
const MOST_TOLD = 200;
/** Dealing starts afresh after this many, so that another player can catch up in a moment. */
const MOST_TAKEN = 100_000;

/** Deals the states of each `random` cell: all of them once before any comes again, and none twice running. */
export class RandomPicks {
  private readonly picks: RandomPick[];
  private readonly orders = new Map<RandomPick, Order>();

  constructor(
    { states }: Table,
    private seed: number,
  ) {
    const targets = new Set(states.flatMap(({ cells }) => cells.map(({ then }) => then)));
    this.picks = [...targets].filter((one) => typeof one === 'object' && 'among' in one);
  }

  /** From these, another deals the same from here on. There are none for a table with no such cell. */
  get numbers(): number[] {
    const taken = this.picks.slice(0, MOST_TOLD).map((pick) => this.orderOf(pick).taken);
    return taken.length ? [this.seed, ...taken] : [];
  }

  set numbers([seed = 0, ...taken]: number[]) {
    if (seed !== this.seed) this.orders.clear();
    this.seed = seed;
    for (const [at, pick] of this.picks.slice(0, taken.length).entries()) {
      const count = Math.min(taken[at] ?? 0, MOST_TAKEN - 1);
      if (this.orderOf(pick).taken > count) this.orders.delete(pick);
      while (this.orderOf(pick).taken < count) this.take(pick);
    }
  }

  /** The state that it will give after `skipped` others. */
  peek(pick: RandomPick, skipped = 0): State {
    const order = this.orderOf(pick);
    for (;;) {
      const state = order.coming[skipped];
      if (state) return state;
      const left = [...pick.among];
      for (let isFirst = true; left.length; isFirst = false) {
        const allowed = left.filter((one) => !isFirst || one !== order.last);
        order.last = allowed[order.dice.below(allowed.length)];
        order.coming.push(...left.splice(left.indexOf(order.last as State), 1));
      }
    }
  }

  take(pick: RandomPick): State {
    const [state, order] = [this.peek(pick), this.orderOf(pick)];
    order.coming.shift();
    if (++order.taken === MOST_TAKEN) this.orders.delete(pick);
    return state;
  }

  private orderOf(pick: RandomPick): Order {
    const order = this.orders.get(pick) ?? {
      dice: new Dice(this.seed + this.picks.indexOf(pick)),
      taken: 0,
      coming: [],
    };
    this.orders.set(pick, order);
    return order;
  }
}
