import type { Dice } from '../playlist/shuffle';
import type { RandomPick, State } from './table';

/** Deals the states of each `random` cell: all of them once before any comes again, and none twice running. */
export class RandomPicks {
  private readonly dealt = new Map<RandomPick, { coming: State[]; last?: State | undefined }>();

  constructor(private readonly dice: Dice) {}

  /** The state that it will give after `skipped` others. */
  peek(pick: RandomPick, skipped = 0): State {
    const order = this.dealt.get(pick) ?? { coming: [] };
    this.dealt.set(pick, order);
    for (;;) {
      const state = order.coming[skipped];
      if (state) return state;
      const left = [...pick.among];
      for (let isFirst = true; left.length; isFirst = false) {
        const allowed = left.filter((one) => !isFirst || one !== order.last);
        order.last = allowed[this.dice.below(allowed.length)];
        order.coming.push(...left.splice(left.indexOf(order.last as State), 1));
      }
    }
  }

  take(pick: RandomPick): State {
    const state = this.peek(pick);
    this.dealt.get(pick)?.coming.shift();
    return state;
  }
}
