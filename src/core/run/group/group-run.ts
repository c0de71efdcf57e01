import { kindByName } from '../../card/names';
import type { Cancel } from '../../clock';
import { Mailbox } from '../../mailbox';
import { isPage } from '../../media-kinds';
import type { Place } from '../../problem';
import { isSameMark, LED_WAIT_MS } from '../../show/marks';
import type { CueReport, OutsideInput, RunInput } from '../../show/program';
import type { ItemReport, PositionReport, VisitorReport } from '../../stage/messages';
import type { Request, ShowName, ShowState } from '../../sync/messages';
import type { Run } from '../host/run';
import type { Seat } from '../host/seat';
import { fileOf } from '../staging/preloader';
import { programOf } from '../staging/programs';
import { ShowEffects, type ShowParts } from '../staging/show-effects';
import { Echoes } from './echoes';
import { Counterparts, followSameCard } from './following';
import { showNameOf } from './show-name';
import { TimedEffects, type Led } from './timed-effects';
import { TimedProgram } from './timed-program';

/** A follower waits this long for the leader to have the same show, and then starts by itself. */
const LEADER_PATIENCE_MS = 1000;
/** After asking the leader to move, it does not go back for this long. */
const ANSWER_PATIENCE_MS = 600;
/** Where it cannot be made to agree, as with a line that is not due here, it stops trying. */
const MOST_TRIES = 3;
const FROM_VISITORS = ['activity', 'control', 'touch', 'button', 'keyboard', 'usbstring', 'remote'];

/**
 * Runs a playlist or a table in step with a group. Every player runs its own program on the group's clock, and so needs
 * nobody until something happens. The leader says where its own is, and a follower that is elsewhere goes there.
 */
export class GroupRun implements Run {
  readonly script = undefined;
  private readonly name: ShowName;
  private readonly timed: TimedProgram;
  private readonly effects: ShowEffects;
  private readonly out: TimedEffects;
  private readonly counterparts: Counterparts;
  private readonly echoes = new Echoes();
  private readonly stops: Cancel[];
  private readonly turns = new Mailbox<() => void>((action) => this.inTurn(action));
  private waiting: { from: Place[]; until?: number } | undefined;
  private hasBegun = false;
  private activeAt = 0;
  private followed = { text: '', tries: 0 };
  private asked = { since: -Infinity, until: -Infinity };
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly parts: ShowParts,
    private readonly seat: Seat,
  ) {
    const { card, show, host } = parts;
    const { member } = seat;
    this.name = showNameOf(card, show, seat.screen);
    const isLed = (): boolean => this.ledBy !== undefined;
    this.timed = new TimedProgram(
      card,
      (now) => programOf(parts, { now, isLed }),
      () => this.goOn(),
    );
    this.effects = new ShowEffects(parts, (report) => this.hearStage(report));
    this.out = new TimedEffects(this.timed, this.effects, seat, host.clock);
    this.counterparts = new Counterparts(this.timed.program.steps);
    this.stops = [
      member.changes.add((hasJumped) =>
        hasJumped && this.hasBegun ? parts.performForCard({ type: 'restart' }) : this.goOn(),
      ),
      member.requests.add((request) => this.leads && this.goOn(() => this.takeRequest(request))),
    ];
  }

  get places(): Place[] {
    return this.timed.program.places;
  }

  get lookingUp(): Promise<void> | undefined {
    return this.timed.facts.lookingUp ?? this.effects.driver.lookingUp;
  }

  /** With no leader, each player's first screen goes its own way. */
  private get leads(): boolean {
    const { isFirst, member } = this.seat;
    return isFirst && (member.leads || member.leaderId === undefined);
  }

  private get leaders(): ShowState | undefined {
    return this.leads ? undefined : (this.seat.member.show ?? undefined);
  }

  private get isCopy(): boolean {
    const { leaders, name } = this;
    return leaders?.card === name.card && leaders.screen === name.screen;
  }

  /** A leader that has fallen silent holds nothing back. */
  private get ledBy(): ShowState | undefined {
    const { member } = this.seat;
    const isHeard = member.hearsLeader || member.leads || member.leaderId === undefined;
    return !this.isCopy && isHeard && this.leaders?.marks.length ? this.leaders : undefined;
  }

  /** The time that its program has been worked out to. */
  private get front(): number {
    return this.seat.member.now() + this.seat.aheadMs;
  }

  start(from: Place[]): void {
    this.waiting = { from };
    this.goOn();
  }

  input(given: RunInput): void {
    const input = this.effects.hear(given);
    if (input && this.hasBegun) this.goOn(() => this.takeInput(input));
  }

  fromStage(report: ItemReport | PositionReport): void {
    const { driver } = this.effects;
    if (report.type !== 'position') {
      driver.fromStage(report);
      return;
    }
    const time = this.out.layerOf(driver.cueOf(report.item))?.clipTime;
    if (time?.pausedAt === null) this.seat.measured(time.zeroAt + report.ms - this.seat.member.now());
  }

  filePrepared(file: string): void {
    this.effects.driver.preloader.reconsider(file);
  }

  stop(): void {
    for (const stop of [...this.stops, this.cancelTimer]) stop?.();
    this.effects.stop();
    if (this.seat.isFirst) this.seat.member.setShow(null);
  }

  private goOn(action: () => void = () => undefined): void {
    this.turns.post(action);
  }

  private inTurn(action: () => void): void {
    const { seat, timed, out } = this;
    if (this.effects.driver.isStopped) return;
    this.cancelTimer?.();
    let nextAt = this.front + LED_WAIT_MS;
    if (this.hasBegun || this.begin()) {
      this.runOn();
      if (this.waiting) this.waiting = undefined;
      else out.pass(this.isCopy, false);
      action();
      const wasPutRight = this.follow();
      nextAt = Math.min(this.runOn(), this.ledBy ? nextAt : Infinity);
      out.pass(this.isCopy, wasPutRight);
      out.passLayers(this.led);
      const clips = [...timed.layers.values()].flatMap(({ clipTime }) => clipTime ?? []);
      const { marks } = timed.program;
      if (seat.isFirst && !this.isStopped)
        seat.member.setShow({ ...this.name, marks, clips, lights: out.lights, activeAt: this.activeAt });
    }
    // The group's clock and this machine's drift apart, so a long wait is taken in steps.
    if (nextAt < Infinity && !this.isStopped)
      this.cancelTimer = this.parts.host.clock.after(Math.min(Math.max(0, nextAt - this.front), 1000), () =>
        this.goOn(),
      );
  }

  private get isStopped(): boolean {
    return this.effects.driver.isStopped;
  }

  private begin(): boolean {
    const { waiting, seat, leaders, name } = this;
    if (!waiting || !seat.member.isSettled) return false;
    const now = this.parts.host.clock.now();
    waiting.until ??= now + LEADER_PATIENCE_MS;
    const isThere = leaders && (!this.isCopy || leaders.entry === name.entry);
    if (!this.leads && !isThere && now < waiting.until) return false;
    this.hasBegun = true;
    this.timed.take({ type: 'start', from: waiting.from }, seat.member.now() + seat.startsInMs);
    return true;
  }

  private get led(): Led | undefined {
    const [theirs] = this.ledBy?.marks ?? [];
    const [own] = theirs ? this.timed.program.marks : [];
    return theirs && own && { layer: own.layer, next: this.counterparts.stepAfter(theirs, own.nth)?.choice };
  }

  private runOn(): number {
    const { ledBy } = this;
    const hasClip = ledBy?.clips.some(({ layer }) => layer === ledBy.marks[0]?.layer);
    const heldLayer = hasClip ? this.timed.program.marks[0]?.layer : undefined;
    return this.timed.runTo(this.front, { follows: this.leaders !== undefined, heldLayer });
  }

  /** Gives whether it has looked at where the leader is. */
  private follow(): boolean {
    const { leaders, timed, isCopy, name, asked, front } = this;
    const isAnswered = (leaders?.marks[0]?.since ?? 0) >= asked.since || front > asked.until;
    if (!leaders || !isAnswered || (isCopy && leaders.entry !== name.entry)) return false;
    const text = JSON.stringify(leaders);
    this.followed = { text, tries: text === this.followed.text ? this.followed.tries + 1 : 1 };
    if (this.followed.tries > MOST_TRIES) return false;
    const isOneCard = !leaders.screen && !name.screen;
    if (isCopy) followSameCard(timed, leaders, front);
    else this.counterparts.follow(timed, leaders, isOneCard, front);
    if (!isCopy && leaders.screen === name.screen) this.seat.differs();
    if (isCopy && leaders.lights.join() !== this.out.lights.join()) this.out.setLights(leaders.lights, front);
    if (leaders.activeAt > this.activeAt)
      timed.take({ type: 'activity' }, (this.activeAt = leaders.activeAt));
    return true;
  }

  private takeInput(input: OutsideInput | VisitorReport): void {
    const { timed, seat, front: at } = this;
    if (this.echoes.isEcho({ at, input }, true)) return;
    if (!this.leaders) this.take(input, at);
    else if (this.isCopy) seat.member.ask({ at, input });
    else {
      const before = timed.program.marks;
      this.take(input, at);
      const moved = timed.program.marks.filter(
        (mark, index) => (!index || mark.part === 'wishes') && !before.some((one) => isSameMark(one, mark)),
      );
      for (const mark of moved) seat.member.ask({ at, input: { type: 'go', mark } });
      if (moved.length)
        [this.asked, this.followed.tries] = [{ since: at, until: at + ANSWER_PATIENCE_MS }, 0];
      // A touch means nothing on another card's picture, but a button or a message may.
      else seat.member.ask({ at, input: input.type === 'touch' ? { type: 'activity' } : input });
    }
  }

  private takeRequest({ at, input }: Request): void {
    const { timed, front } = this;
    const since = timed.program.marks[0]?.since ?? 0;
    if (this.echoes.isEcho({ at, input }, false)) return;
    if (input.type === 'go') {
      const mark = {
        ...input.mark,
        since: input.mark.since && Math.min(front, Math.max(at, front - LEADER_PATIENCE_MS)),
      };
      this.counterparts.go(timed, mark, false, front);
      this.take({ type: 'activity' }, front);
    } else if (input.type !== 'touch') this.take(input, front);
    // A touch is dropped if another has left the state that it was aimed at.
    else if (at > since || since > this.activeAt) this.take({ type: 'touch', x: input.x, y: input.y }, front);
  }

  private take(input: OutsideInput | VisitorReport, at: number): void {
    if (FROM_VISITORS.includes(input.type)) this.activeAt = at;
    this.timed.take(input, at);
  }

  /** Only a page's failure is heard of, as nothing but the program would load it again. */
  private hearStage({ type, cue }: CueReport): void {
    const own = type === 'failed' ? this.out.layerOf(cue)?.turn?.cue : undefined;
    if (own && isPage({ kind: kindByName(fileOf(own.content)) }))
      this.goOn(() => this.timed.take({ type, cue: own.id }, this.front));
  }
}
