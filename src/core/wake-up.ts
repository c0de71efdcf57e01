import type { Clock } from './clock';

/** Lets async loops sleep until something that they wait for may have changed. */
export class WakeUp {
  private sleepers: (() => void)[] = [];

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.sleepers.push(resolve));
  }

  /** As `until`, but no longer than `ms` by the clock. */
  async within(clock: Pick<Clock, 'after'>, ms: number, condition: () => boolean): Promise<void> {
    let isOver = false;
    const cancel = clock.after(ms, () => {
      isOver = true;
      this.notify();
    });
    await this.until(() => isOver || condition());
    cancel();
  }

  notify(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }
}
