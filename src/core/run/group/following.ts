import { hashOf, isSameMark, isSamePart, type Mark } from '../../show/marks';
import type { Step } from '../../show/program';
import type { ClipTime, ShowState } from '../../sync/messages';
import type { TimedProgram } from './timed-program';

// How a follower's program is brought to where the leader's is.

/** Each may depend on those before it. */
const ORDER: Mark['part'][] = ['picks', 'state', 'line', 'music', 'wishes'];

function go(timed: TimedProgram, mark: Mark, now: number): void {
  const own = timed.program.marks.find((one) => isSamePart(one, mark));
  if (!own || !isSameMark(own, mark)) timed.take({ type: 'go', mark }, mark.since || now);
}

function adopt(timed: TimedProgram, time: ClipTime, now: number): void {
  const layer = timed.layers.get(time.layer);
  const of = layer?.turn?.cue.id;
  if (of === undefined || !layer?.adopt(time)) return;
  const at = Math.max(time.zeroAt, Math.min(time.pausedAt ?? now, time.zeroAt + (time.lengthMs ?? Infinity)));
  timed.take({ type: 'position', of, ms: at - time.zeroAt, isJump: true }, at);
}

/** With the same card, every part goes where the leader's is. */
export function followSameCard(timed: TimedProgram, { marks, clips }: ShowState, now: number): void {
  for (const part of ORDER) for (const mark of marks) if (mark.part === part) go(timed, mark, now);
  for (const time of clips) adopt(timed, time, now);
}

/** The steps of a show that another card leads. */
export class Counterparts {
  private readonly names: number[];

  constructor(private readonly steps: Step[]) {
    this.names = steps.map(({ name }) => hashOf(name));
  }

  /** With fewer steps than the other card, it goes round. `byName` is for a card that may only lack some files. */
  nthFor({ nth, name }: Pick<Mark, 'nth' | 'name'>, byName: boolean): number {
    const named = byName && this.names[nth] !== name ? this.names.indexOf(name ?? NaN) : -1;
    return named < 0 ? nth % Math.max(1, this.steps.length) : named;
  }

  stepAfter(theirs: Mark, ownNth: number): Step | undefined {
    if (theirs.next === undefined) return undefined;
    const { length } = this.steps;
    return this.steps[(theirs.next < theirs.nth ? theirs.next : ownNth + theirs.next - theirs.nth) % length];
  }

  /** Goes to its own step for that mark of another card's. */
  go(timed: TimedProgram, theirs: Mark, byName: boolean, now: number): void {
    const [own] = timed.program.marks;
    if (theirs.part === 'wishes') {
      if (timed.program.marks.some((one) => isSamePart(one, theirs))) go(timed, theirs, now);
      return;
    }
    const [nth, { since }] = [this.nthFor(theirs, byName), theirs];
    if (own && (own.nth !== nth || Math.abs(own.since - since) >= 1))
      timed.take({ type: 'go', mark: { ...own, nth, since, more: [] } }, since);
  }

  /** With another card, only the show's own steps follow, and the leader's clip says how long each lasts. */
  follow(timed: TimedProgram, { marks, clips }: ShowState, byName: boolean, now: number): void {
    const [first] = marks;
    for (const mark of marks) if (mark === first || mark.part === 'wishes') this.go(timed, mark, byName, now);
    const [own] = timed.program.marks;
    const time = clips.find(({ layer }) => layer === first?.layer);
    if (own && time) adopt(timed, { ...time, layer: own.layer }, now);
  }
}
