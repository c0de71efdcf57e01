import type { Cue } from '../../show/program';

/** A cue that has been moved by less than this is steered there. */
const SAME_START_MS = 300;

const isSameThing = (a: Cue, b: Cue | undefined): b is Cue =>
  b !== undefined && JSON.stringify([a.content, a.look]) === JSON.stringify([b.content, b.look]);

/**
 * Numbers one layer's cues by what they show and when. A program that has been put right makes all its cues anew, and
 * what the stage already plays, or has joined on, must stay as it is.
 */
export class SteadyCues {
  private told: Cue[] = [];
  private endsAt: number | undefined;
  private isPaused = false;

  constructor(private readonly nextId: () => number) {}

  get current(): Cue | undefined {
    return this.told[0];
  }

  clear(): void {
    this.told = [];
  }

  /** Gives nothing if nothing has changed. `endsAt` is when the first will end, if it is a clip. */
  follow([cue, ...forecast]: [Cue, ...Cue[]], endsAt: number | undefined): [Cue, ...Cue[]] | undefined {
    const before = JSON.stringify(this.told);
    const kept = this.keptFor(cue);
    const inherit = (one: Cue, old: Cue | undefined): Cue => ({ ...one, id: old?.id ?? this.nextId() });
    const first = kept[0]
      ? { ...kept[0], zeroAt: cue.zeroAt }
      : { ...inherit(cue, undefined), follows: false };
    const firstNew = forecast.findIndex(
      (one, at) => !isSameThing(one, kept[at + 1]) || one.follows !== kept[at + 1]?.follows,
    );
    const rest = forecast.map((one, at) =>
      inherit(one, firstNew < 0 || at < firstNew ? kept[at + 1] : undefined),
    );
    [this.told, this.endsAt, this.isPaused] = [[first, ...rest], endsAt, cue.zeroAt === undefined];
    return JSON.stringify(this.told) === before ? undefined : [first, ...rest];
  }

  /** Those that were told, from the one that is this cue on. */
  private keptFor(cue: Cue): Cue[] {
    const { told, endsAt } = this;
    const [current, next] = told;
    const { zeroAt } = cue;
    const isNear = (time: number | undefined): boolean =>
      Math.abs((time ?? NaN) - (zeroAt ?? NaN)) < SAME_START_MS;
    const isSame = isSameThing(cue, current);
    if (zeroAt === undefined) return isSame && cue.fromMs === current.fromMs ? told : [];
    // In a loop of very short clips, both are near.
    const isNextNearer = Math.abs((endsAt ?? Infinity) - zeroAt) < Math.abs((current?.zeroAt ?? 0) - zeroAt);
    const isNext =
      isSameThing(cue, next) && !cue.fromMs && (!next.follows || endsAt === undefined || isNear(endsAt));
    if (isSame && (this.isPaused || isNear(current.zeroAt)) && !(isNext && isNextNearer)) return told;
    return isNext ? told.slice(1) : [];
  }
}
