/** They come once a second, and the group's clock drifts from this one. */
const READINGS = 5;
const JUMP_MS = 1000;

/** The group's clock, as the player tells it. A message can only be late, so the reading that is furthest on is the best. */
export class GroupTime {
  private offsets: number[] = [];

  /** Undefined for a player that is in step with nobody. */
  get now(): number | undefined {
    return this.offsets.length ? performance.now() + Math.max(...this.offsets) : undefined;
  }

  take(groupMs: number): void {
    const hasGoneBack = groupMs < (this.now ?? groupMs) - JUMP_MS;
    this.offsets = [...(hasGoneBack ? [] : this.offsets), groupMs - performance.now()].slice(-READINGS);
  }
}
