/** At that time of this player's, the group's time was that far ahead of it. */
interface Offset {
  at: number;
  offset: number;
}

const WINDOW_MS = 20_000;
/** With fewer round trips than this, the estimate is moved only if they rule it out. */
const ENOUGH_TRIPS = 8;
/** Bounds that contradict each other by more than this mean that a clock has jumped. */
const CONTRADICTION_MS = 20;
const DRIFT = { leastSpanMs: 40_000, mostPoints: 30, most: 0.0005 };

/**
 * Turns this player's monotonic clock into the group's. No message arrives before it was sent, so each gives a bound, and
 * the quickest in each direction give the tightest. The estimate is halfway between those.
 */
export class GroupClock {
  /** How much faster the group's clock runs, as a share. */
  drift = 0;
  private fix: Offset;
  /** The offset is at least, and at most, the first of these. The later ones take over as that grows old. */
  private floors: Offset[] = [];
  private ceilings: Offset[] = [];
  private trips = 0;
  /** One estimate from each window. */
  private history: Offset[] = [];

  constructor(localMs: number, groupMs: number) {
    this.fix = { at: localMs, offset: groupMs - localMs };
  }

  get isSure(): boolean {
    return this.trips >= ENOUGH_TRIPS;
  }

  timeAt(localMs: number): number {
    const { at, offset } = this.fix;
    return localMs + offset + this.drift * (localMs - at);
  }

  /** It has a new leader. Until that has been heard, it runs on as it was. */
  beginAgain(): void {
    [this.floors, this.ceilings, this.history, this.trips] = [[], [], [], 0];
  }

  /** The leader's clock read `groupMs` between `sentAt` and `at`. A message that was not asked for has no `sentAt`. */
  take(groupMs: number, at: number, sentAt?: number): void {
    const least = this.tightest(this.floors, 1, at, groupMs - at);
    const most = this.tightest(this.ceilings, -1, at, sentAt === undefined ? undefined : groupMs - sentAt);
    if (least > most + CONTRADICTION_MS) {
      this.beginAgain();
      this.take(groupMs, at, sentAt);
      return;
    }
    if (sentAt !== undefined) this.trips++;
    const present = this.timeAt(at) - at;
    if (most === Infinity || (!this.isSure && least <= present && present <= most)) return;
    this.fix = { at, offset: (least + most) / 2 };
    if (this.isSure) this.followDrift();
  }

  /** Adds a bound, and drops those that are too old or that it makes needless. */
  private tightest(bounds: Offset[], side: 1 | -1, at: number, offset: number | undefined): number {
    const now = (bound: Offset | undefined): number =>
      bound ? bound.offset + this.drift * (at - bound.at) : -side * Infinity;
    while (bounds[0] && bounds[0].at < at - WINDOW_MS) bounds.shift();
    while (offset !== undefined && bounds.length && side * now(bounds.at(-1)) <= side * offset) bounds.pop();
    if (offset !== undefined) bounds.push({ at, offset });
    return now(bounds[0]);
  }

  private followDrift(): void {
    const { fix, history } = this;
    if (fix.at < (history.at(-1)?.at ?? -Infinity) + WINDOW_MS) return;
    this.history = [...history, fix].slice(-DRIFT.mostPoints);
    // The very first estimate rests on only a few round trips.
    const [, first] = history;
    if (!first || fix.at < first.at + DRIFT.leastSpanMs) return;
    const slope = (fix.offset - first.offset) / (fix.at - first.at);
    this.drift = Math.min(DRIFT.most, Math.max(-DRIFT.most, slope));
  }
}
