/**
 * A press counts at its first edge, so it is not delayed. It counts only if its line had been still, so a
 * bounce on pressing or on letting go adds nothing, and a line that chatters counts once.
 */
export class Debouncer {
  private readonly lastChange = new Map<string, number>();

  constructor(
    private readonly stillMs: () => number,
    private readonly now = (): number => performance.now(),
  ) {}

  /** To be told of every change of a line. Gives whether it is a new press. */
  isPress(line: string, isDown: boolean): boolean {
    const [last = -Infinity, now] = [this.lastChange.get(line), this.now()];
    this.lastChange.set(line, now);
    return isDown && now - last >= this.stillMs();
  }
}
