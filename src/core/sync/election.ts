import type { Clock } from '../clock';
import { hashOf } from '../show/marks';
import { GroupClock } from './group-clock';
import type { Body, Claim, Message } from './messages';

export interface ElectionOwner {
  readonly id: string;
  readonly clock: Pick<Clock, 'now' | 'wallTime'>;
  /** The higher, the fitter to lead. Null if it never does. */
  readonly rank: number | null;
  send(body: Body): void;
  /** It leads, follows another, or has that one's time. `jumpMs` is how far the group's time has moved by that. */
  changed(jumpMs: number): void;
  /** It hears this leader, who does not answer. */
  unanswered(): void;
}

export const BEAT_MS = 250;
/** A player that has just started listens for this long before it takes the lead. */
export const LISTEN_MS = 1200;
const DOUBT_MS = 700;
const GONE_MS = 1500;
/** Players wait for different shares of this on top, so that mostly only one claims. */
const SPREAD_MS = 700;
const PING_MS = { usual: 1000, eager: 50 };
const FOLLOWER_GONE_MS = 3500;
const TAKE_OVER_AFTER_MS = 2000;
const UNANSWERED_MS = 3000;
const MOST_RIVALS = 16;
/** Two ages differ by the time that a message takes. */
const SAME_AGE_MS = 2000;

/** The larger side stays, so that a player whose cable is put back joins the others. */
function outranks(a: Claim, b: Claim): boolean {
  const older = Math.abs(a.ageMs - b.ageMs) > SAME_AGE_MS ? a.ageMs - b.ageMs : 0;
  return (
    (a.followers - b.followers || a.rank - b.rank || a.term - b.term || older || Number(a.from > b.from)) > 0
  );
}

/** Decides who leads, and keeps the group's time. A leader is followed only once it has answered, which no recording can. */
export class Election {
  readonly time: GroupClock;
  timeline: string;
  /** While it follows one. */
  leader: { said: Message<'lead'>; heardAt: number; since: number } | undefined;
  /** While it leads. A successor counts its forerunner's followers until they have come over. */
  private reign: { since: number; inherited: number; followers: Map<string, number> } | undefined;
  private readonly rivals = new Map<string, { said: Message<'lead'>; firstAt: number }>();
  private term = 0;
  private claimAt: number;
  private pingedAt = -Infinity;
  private hasTime = false;

  constructor(
    private readonly owner: ElectionOwner,
    listenMs: number,
  ) {
    const now = owner.clock.now();
    this.time = new GroupClock(now, owner.clock.wallTime());
    [this.timeline, this.claimAt] = [owner.id, now + listenMs];
  }

  get leads(): boolean {
    return this.reign !== undefined;
  }

  /** Whether the group's time is known, or nobody is there to give it. */
  get isSettled(): boolean {
    return this.hasTime;
  }

  get hearsLeader(): boolean {
    return this.owner.clock.now() < (this.leader?.heardAt ?? -Infinity) + DOUBT_MS;
  }

  get claim(): Claim | undefined {
    const { reign, owner, term } = this;
    if (!reign) return undefined;
    const now = owner.clock.now();
    for (const [id, at] of reign.followers) if (now > at + FOLLOWER_GONE_MS) reign.followers.delete(id);
    const ageMs = Math.round(now - reign.since);
    const followers = Math.max(reign.followers.size, ageMs < FOLLOWER_GONE_MS ? reign.inherited : 0);
    return { from: owner.id, followers, rank: owner.rank ?? -1, term, ageMs };
  }

  /** Gives how soon it is to be called again. */
  tick(): number {
    const { owner, leader } = this;
    const [now, { rank }] = [owner.clock.now(), owner];
    const isFitter =
      leader && rank !== null && rank > leader.said.rank && now > leader.since + TAKE_OVER_AFTER_MS;
    if (isFitter && this.hearsLeader && this.hasTime) this.lead(leader.said.followers);
    else if (!this.reign && now >= this.claimAt) this.goOnWithoutLeader();
    if (!this.leader) return Math.min(BEAT_MS, this.reign ? Infinity : Math.max(1, this.claimAt - now));
    const isEager = !this.time.isSure || !this.hearsLeader;
    if (now >= this.pingedAt + PING_MS[isEager ? 'eager' : 'usual'] - 1) this.ping(this.leader.said.from);
    return isEager ? PING_MS.eager : BEAT_MS;
  }

  hear(message: Message<'lead' | 'ping' | 'pong'>): void {
    const { owner, reign } = this;
    const now = owner.clock.now();
    if (message.type === 'lead') this.heardLeader(message, now);
    else if (message.type === 'pong') this.heardAnswer(message, now);
    else if (reign) {
      reign.followers.set(message.from, now);
      owner.send({ type: 'pong', to: message.from, pingAt: message.sentAt, time: this.time.timeAt(now) });
    }
  }

  private heardLeader(said: Message<'lead'>, now: number): void {
    const { leader, rivals } = this;
    if (said.from === leader?.said.from) {
      leader.said = said;
      this.heardOwnLeader(said.time, now);
      return;
    }
    const own = this.claim ?? (this.hearsLeader ? leader?.said : undefined);
    if (own && !outranks(said, own)) return;
    const firstAt = rivals.get(said.from)?.firstAt ?? now;
    if (rivals.size >= MOST_RIVALS) rivals.clear();
    rivals.set(said.from, { said, firstAt });
    if (now > firstAt + UNANSWERED_MS) this.owner.unanswered();
    else this.claimAt = Math.max(this.claimAt, now + 2 * BEAT_MS);
    this.ping(said.from);
  }

  private heardAnswer({ from, pingAt, time }: Message<'pong'>, now: number): void {
    if (pingAt > now + 1 || pingAt < now - PING_MS.usual) return;
    const said = this.rivals.get(from)?.said;
    if (said) {
      this.rivals.clear();
      this.time.beginAgain();
      this.hasTime &&= said.timeline === this.timeline;
      [this.leader, this.reign, this.timeline] = [
        { said, heardAt: now, since: now },
        undefined,
        said.timeline,
      ];
    }
    if (from === this.leader?.said.from) this.heardOwnLeader(time, now, pingAt);
  }

  private heardOwnLeader(groupMs: number, now: number, pingAt?: number): void {
    const { time, leader, owner } = this;
    if (!leader) return;
    const before = time.timeAt(now);
    time.take(groupMs, now, pingAt);
    this.hasTime ||= time.isSure;
    [leader.heardAt, this.term] = [now, Math.max(this.term, leader.said.term)];
    this.claimAt = now + GONE_MS + (hashOf(owner.id + leader.said.from) % SPREAD_MS);
    owner.changed(time.timeAt(now) - before);
  }

  private goOnWithoutLeader(): void {
    if (this.owner.rank !== null) this.lead(0);
    else {
      [this.leader, this.hasTime, this.claimAt] = [undefined, true, Infinity];
      this.owner.changed(0);
    }
  }

  private lead(inherited: number): void {
    this.reign = { since: this.owner.clock.now(), inherited, followers: new Map() };
    [this.leader, this.hasTime] = [undefined, true];
    this.term++;
    this.rivals.clear();
    this.owner.changed(0);
  }

  private ping(to: string): void {
    this.pingedAt = this.owner.clock.now();
    this.owner.send({ type: 'ping', to });
  }
}
