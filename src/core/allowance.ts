import type { Clock } from './clock';

/** An allowance that fills up again as time passes. */
export class Allowance {
  private left: number;
  private at: number;

  constructor(
    private readonly clock: Clock,
    private readonly most: number,
    private readonly perMs: number,
  ) {
    [this.left, this.at] = [most, clock.now()];
  }

  /** Gives how many milliseconds it is overdrawn by. */
  spend(amount: number, mostDebtMs: number): number {
    const now = this.clock.now();
    const left = Math.min(this.most, this.left + (now - this.at) * this.perMs) - amount;
    [this.left, this.at] = [Math.max(left, -mostDebtMs * this.perMs), now];
    return Math.max(0, -this.left / this.perMs);
  }
}
