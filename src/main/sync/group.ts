import { randomBytes } from 'node:crypto';
import type { Cancel } from '../../core/clock';
import type { Log } from '../../core/events';
import { Listeners } from '../../core/listeners';
import type { Card } from '../../core/load/card';
import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import { cardNumberOf } from '../../core/run/group/show-name';
import type { Seat } from '../../core/run/host/seat';
import { Member } from '../../core/sync/member';
import type { Report } from '../../core/sync/messages';
import { parsePeers } from '../settings/screen-settings';
import { nameOfPlayer, type Settings } from '../settings/settings-table';
import { clockAhead } from '../system/real-clock';
import { GroupLink } from './group-link';

/** Time for a touch to reach every player, and for a clip's sound to start. */
const AHEAD_MS = { onNetwork: 90, onOnePc: 70 };
const STARTS_IN_MS = 800;
const ERROR_LASTS_MS = 3000;

interface Joined {
  name: string;
  /** What it was made from. */
  terms: string;
  member: Member;
  link: GroupLink | undefined;
}

/** This player's place among others. With no group it opens no socket, and only keeps its own screens in step. */
export class Group {
  /** Every screen is to show its name for this many milliseconds. */
  readonly identifyings = new Listeners<number>();
  joined: Joined | undefined;
  private readonly domains: string[] = [];
  private first: Pick<Report, 'card' | 'screen' | 'lacksFiles'> = {
    card: null,
    screen: 0,
    lacksFiles: false,
  };
  private error = { ms: 0, at: -Infinity };
  private toldLeader: string | undefined;

  constructor(
    private readonly settings: () => Settings,
    private readonly log: Log,
    private readonly options = { staysAlone: false },
  ) {}

  get member(): Member {
    return (this.joined ??= this.join()).member;
  }

  /** As the stages are to keep it. Undefined while nothing is in step. */
  get stageTime(): number | undefined {
    return this.joined && this.joined.member.now() + this.delayMs;
  }

  get wallAheadMs(): number {
    return this.joined?.member.wallAheadMs ?? 0;
  }

  get report(): Report {
    const { ms, at } = this.error;
    const errorMs = performance.now() < at + ERROR_LASTS_MS ? Math.round(ms) : null;
    return { name: nameOfPlayer(this.settings()).slice(0, 60), ...this.first, errorMs };
  }

  /** A script's domain stands in for a group that the operator has not set. */
  private get name(): string {
    if (this.options.staysAlone) return '';
    return this.settings()['sync.group'].trim() || (this.domains[0] ?? '');
  }

  private get terms(): string {
    const [{ name }, settings] = [this, this.settings()];
    return (
      name && JSON.stringify([name, settings['sync.key'], settings['sync.port'], settings['network.lan']])
    );
  }

  private get delayMs(): number {
    return this.name ? this.settings()['sync.delayMs'] : 0;
  }

  /** The card starts again after a change that makes a new member. */
  followSettings(): void {
    if (this.terms === (this.joined?.terms ?? '')) return;
    this.close();
    if (this.name) this.joined = this.join();
  }

  /** What the first screen plays, if anything. */
  setCard(card: Card | undefined, screen = 0): void {
    const lacksFiles = card?.problems.some(({ code }) => code === 'missing-file') ?? false;
    this.first = { card: card?.show ? cardNumberOf(card) : null, screen, lacksFiles };
  }

  /** `log` is the card's. */
  seatFor(isFirst: boolean, screen: number, log: Log): Seat {
    const memberOf = (): Member => this.member;
    const message =
      'the leader plays another card, so this one follows it item by item. If they are meant to be the same, copy the stick again.';
    return {
      get member() {
        return memberOf();
      },
      ...{ isFirst, screen, startsInMs: STARTS_IN_MS },
      aheadMs: AHEAD_MS[this.name ? 'onNetwork' : 'onOnePc'] + Math.max(0, this.delayMs),
      measured: (ms) => isFirst && (this.error = { ms: ms - this.delayMs, at: performance.now() }),
      differs: () =>
        log({ type: 'problem', ...problemAt(wholeFile('sync.group'), warning('card-differs', message)) }),
    };
  }

  joinForScript(domain: string): { member: Member; leave: Cancel } {
    const { domains } = this;
    domains.push(domain);
    this.followSettings();
    const leave = (): void => {
      domains.splice(domains.indexOf(domain), 1);
      this.followSettings();
    };
    return { member: this.member, leave };
  }

  close(): void {
    this.joined?.member.close();
    this.joined?.link?.close();
    this.joined = this.toldLeader = undefined;
  }

  private join(): Joined {
    const { name, terms, settings } = this;
    const link = name ? this.openLink((message) => member.receive(message)) : undefined;
    const member: Member = new Member({
      id: randomBytes(6).toString('base64url'),
      clock: clockAhead(() => settings()['clock.offsetMs']),
      role: () => settings()['sync.role'],
      report: () => this.report,
      send: link && ((message) => link.send(message)),
      trouble: (kind) => link?.trouble(kind),
    });
    member.identifyings.add((until) => this.identifyings.tell(until - member.now()));
    if (link) member.changes.add(() => this.tellOfLeader(member, link));
    return { name, terms, member, link };
  }

  private openLink(received: Member['receive']): GroupLink {
    const { settings, log, name: group } = this;
    const { 'sync.key': key, 'sync.port': port, 'network.lan': isLan } = settings();
    return new GroupLink({
      ...{ group, key, port, isLan, received },
      peers: () => parsePeers(settings()['sync.peers']) ?? [],
      tell: (text, trouble) =>
        log(
          trouble
            ? {
                type: 'problem',
                ...problemAt(wholeFile('sync.group'), warning(`sync-${trouble.replace(' ', '-')}`, text)),
              }
            : { type: 'status', text },
        ),
    });
  }

  private tellOfLeader({ leaderId, leads }: Member, link: GroupLink): void {
    if (leaderId === this.toldLeader) return;
    this.toldLeader = leaderId;
    const role = leads ? 'leads' : leaderId ? `follows ${link.addressOf(leaderId) ?? ''}` : 'has no leader';
    this.log({ type: 'status', text: `In the group ${quote(this.name)}, this player ${role}.` });
  }
}
