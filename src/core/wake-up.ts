/** Lets async loops sleep until something that they wait for may have changed. */
export class WakeUp {
  private sleepers: (() => void)[] = [];

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.sleepers.push(resolve));
  }

  notify(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }
}
