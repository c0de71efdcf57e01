import type { Cancel, Clock } from '../clock';
import { Listeners } from '../listeners';
import { BEAT_MS, Election, LISTEN_MS, type ElectionOwner } from './election';
import type { Announcement, Body, Message, Report, Request, ShowState } from './messages';
import { HELLO_MS, Roster } from './roster';

export type Role = 'auto' | 'leader' | 'follower';

export interface MemberOwner {
  /** New with each start. */
  id: string;
  clock: Clock;
  role(): Role;
  report(): Report;
  /** A message with `to` is for that member alone. Without this, the player is a group by itself. */
  send?: ((message: Message) => void) | undefined;
  trouble(kind: 'replay' | 'unanswered'): void;
}

/** What must not wait for the next beat is said again after these times, in case it is lost. */
const REPEATS_MS = { news: [15, 40], request: [15, 40, 100, 200] };
const ANNOUNCE_MS = 1000;
/** A show that has begun on another clock than this cannot be steered there. */
const JUMP_MS = 1000;

/** One player's part in its group. It has no socket and no timer of its own, so a simulation can run hundreds. */
export class Member implements ElectionOwner {
  readonly id: string;
  readonly clock: Clock;
  /** The leader, or what it plays, may have changed. With true, the group's time has jumped. */
  readonly changes = new Listeners<boolean>();
  /** These reach only the leader. */
  readonly requests = new Listeners<Request>();
  /** Each is heard about once a second. */
  readonly announcements = new Listeners<Announcement>();
  /** Gives until when, on the group's clock, every screen is to show its name. */
  readonly identifyings = new Listeners<number>();
  private readonly election: Election;
  private readonly roster = new Roster();
  private readonly announced = new Map<string, Announcement>();
  private own: { show: ShowState | null; text: string } = { show: null, text: 'null' };
  private readonly saidAt = { lead: -Infinity, hello: -Infinity, announce: -Infinity };
  private lastSentAt = -Infinity;
  private asked = 0;
  private led = false;
  private wallOffsetMs = 0;
  private cancelTick: Cancel | undefined;
  private isClosed = false;

  constructor(private readonly owner: MemberOwner) {
    [this.id, this.clock] = [owner.id, owner.clock];
    this.election = new Election(this, owner.send ? LISTEN_MS : 0);
    this.tick();
  }

  /** Who has a show leads before who has none. Then come the operator's choice, a whole card, and the first screen. */
  get rank(): number | null {
    const [role, { lacksFiles, screen }] = [this.owner.role(), this.owner.report()];
    if (role === 'follower' && this.owner.send) return null;
    return (
      Number(this.own.show !== null) * 4000 +
      Number(role === 'leader') * 2000 +
      Number(!lacksFiles) * 1000 -
      screen
    );
  }

  get leads(): boolean {
    return this.election.leads;
  }

  get isSettled(): boolean {
    return this.election.isSettled;
  }

  get leaderId(): string | undefined {
    return this.leads ? this.id : this.election.leader?.said.from;
  }

  get hearsLeader(): boolean {
    return this.election.hearsLeader;
  }

  /** The leader's. With no leader, this player's own. */
  get show(): ShowState | null {
    const { leader } = this.election;
    return leader ? (this.isSettled ? leader.said.show : null) : this.own.show;
  }

  get others(): (Report & { id: string })[] {
    return this.roster.presentAt(this.clock.now());
  }

  /** How far the leader's wall clock is ahead of this player's, so that all keep the same hours. */
  get wallAheadMs(): number {
    return this.election.leader ? this.wallOffsetMs : 0;
  }

  now(): number {
    return this.election.time.timeAt(this.clock.now());
  }

  /** What this player's first screen plays. */
  setShow(show: ShowState | null): void {
    const text = JSON.stringify(show);
    if (text === this.own.text) return;
    this.own = { show, text };
    if (this.leads) this.repeat(REPEATS_MS.news, () => this.beat());
    if (!this.election.leader) this.changes.tell(false);
  }

  ask(request: Request): void {
    const [to, number] = [this.election.leader?.said.from, ++this.asked];
    if (to) this.repeat(REPEATS_MS.request, () => this.send({ type: 'ask', to, number, request }));
    else this.requests.tell(request);
  }

  /** It is repeated until another of that domain is made, or until it is withdrawn. */
  announce(announcement: Announcement): void {
    this.announced.set(announcement.domain, announcement);
    this.repeat(REPEATS_MS.news, () => this.sayAnnouncements());
    this.announcements.tell(announcement);
  }

  withdraw(domain: string): void {
    this.announced.delete(domain);
  }

  identify(forMs: number): void {
    const until = this.now() + forMs;
    this.repeat(REPEATS_MS.request, () =>
      this.send({ type: 'identify', timeline: this.election.timeline, until }),
    );
    this.identifyings.tell(until);
  }

  receive(message: Message): void {
    const { election, roster } = this;
    if (this.isClosed || message.from === this.id) return;
    const verdict = roster.judge(message, this.clock.now());
    if (verdict === 'replayed') this.owner.trouble('replay');
    if (verdict !== 'new' || ('to' in message && message.to !== this.id)) return;
    if (message.type === 'hello') roster.greeted(message, this.clock.now());
    else if (message.type === 'ask') {
      if (this.leads) this.requests.tell(message.request);
    } else if (message.type === 'announce' || message.type === 'identify') {
      if (message.timeline !== election.timeline || !this.isSettled) return;
      if (message.type === 'announce') this.announcements.tell(message);
      else this.identifyings.tell(message.until);
    } else {
      const before = this.leaderId;
      if (message.type === 'lead' && message.from === before)
        this.wallOffsetMs = message.wallTime - this.clock.wallTime();
      election.hear(message);
      if (this.leaderId !== before) this.tick();
    }
  }

  send(body: Body): void {
    this.lastSentAt = Math.max(this.clock.now(), this.lastSentAt + 0.001);
    if (!this.isClosed) this.owner.send?.({ ...body, from: this.id, sentAt: this.lastSentAt });
  }

  changed(jumpMs: number): void {
    const isNew = this.leads && !this.led;
    this.led = this.leads;
    this.changes.tell(Math.abs(jumpMs) > JUMP_MS);
    if (isNew) this.repeat(REPEATS_MS.news, () => this.beat());
  }

  unanswered(): void {
    this.owner.trouble('unanswered');
  }

  close(): void {
    this.isClosed = true;
    this.cancelTick?.();
  }

  private tick(): void {
    const { clock, saidAt } = this;
    this.cancelTick?.();
    const nextMs = this.election.tick();
    if (!this.owner.send) return;
    const isDue = (what: keyof typeof saidAt, everyMs: number): boolean =>
      clock.now() >= saidAt[what] + everyMs * 0.9;
    if (isDue('lead', BEAT_MS / 2)) this.beat();
    if (isDue('announce', ANNOUNCE_MS)) this.sayAnnouncements();
    if (isDue('hello', HELLO_MS)) {
      saidAt.hello = clock.now();
      this.send({ type: 'hello', ...this.owner.report() });
    }
    this.cancelTick = clock.after(nextMs, () => this.tick());
  }

  private beat(): void {
    const { claim, timeline } = this.election;
    if (!claim) return;
    this.saidAt.lead = this.clock.now();
    this.send({
      type: 'lead',
      ...claim,
      timeline,
      time: this.now(),
      wallTime: this.clock.wallTime(),
      show: this.own.show,
    });
  }

  private sayAnnouncements(): void {
    this.saidAt.announce = this.clock.now();
    for (const one of this.announced.values())
      this.send({ type: 'announce', ...one, timeline: this.election.timeline });
  }

  private repeat(afterMs: number[], say: () => void): void {
    if (!this.owner.send) return;
    say();
    for (const ms of afterMs) this.clock.after(ms, say);
  }
}
