import type { Look } from '../../card/look';
import type { Size } from '../../media';
import type { Member } from '../../sync/member';
import { words } from '../functions/file-functions';
import { fieldOf, keysOf } from '../machine/containers';
import { anything, flag, native, optional, whole, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import type { ScriptRuntime } from '../runtime/runtime';
import type { Value } from '../values/values';
import { eventClass, type EventContent } from './events';
import { createHandle, type Handle } from './handle';
import { Resource, SOURCE_METHODS } from './resource';

const LONGEST_NAME = 100;
const MOST_TILES_ACROSS = 16;

const nameOf = (value: Value): string => words(value).slice(0, LONGEST_NAME);

/** The time in `PlayFile`'s `SyncIsoTimestamp`, on the group's clock. */
export function syncTimeIn(fields: Value): number | undefined {
  const stamp = fieldOf(fields, 'syncisotimestamp');
  const at = stamp === null ? NaN : Date.parse(words(stamp).replace(',', '.').replace(/Z?$/, 'Z'));
  return Number.isNaN(at) ? undefined : at;
}

export const hasTile = (fields: Value): boolean => fieldOf(fields, 'multiscreenwidth') !== null;

/** The whole wall, placed so that the tile which `PlayFile`'s fields name fills the canvas. */
export function wallIn(fields: Value, { width, height }: Size): Pick<Look, 'area'> {
  const [columns = 1, rows = 1, x = 0, y = 0] = ['width', 'height', 'x', 'y'].map((key, at) =>
    Math.min(MOST_TILES_ACROSS, Math.max(Number(at < 2), whole(fieldOf(fields, `multiscreen${key}`) ?? 0))),
  );
  return { area: { x: -x * width, y: -y * height, width: columns * width, height: rows * height } };
}

/** A start has been announced, for that time on the group's clock. */
interface Start {
  domain: string;
  id: string;
  at: number;
}

/** A script's part in a group. */
class Membership {
  private member: Member | undefined;
  private readonly domains = new Set<string>();

  constructor(private readonly player: PlayerSide<Start>) {
    player.onClose(() => this.domains.forEach((domain) => this.withdraw(domain)));
  }

  /** Resolves once the group's time is known. One that was given out before would mean nothing to the others. */
  join(domain: string): Promise<void> {
    const member = (this.member ??= this.open(domain));
    return new Promise((resolve) => {
      if (member.isSettled) resolve();
      else this.player.onClose(member.changes.add(() => member.isSettled && resolve()));
    });
  }

  /** Gives the time that it has announced. */
  announce(domain: string, id: string, delayMs: number): number {
    const at = Math.round((this.member?.now() ?? 0) + delayMs);
    this.domains.add(domain);
    this.member?.announce({ domain, id, at });
    return at;
  }

  withdraw(domain: string): void {
    if (this.domains.delete(domain)) this.member?.withdraw(domain);
  }

  followsLeader(): boolean {
    return this.player.host.followsLeader();
  }

  private open(name: string): Member {
    const { host, tell, onClose, useGroupTime } = this.player;
    const { member, leave } = host.joinGroup(name);
    onClose(member.announcements.add(({ domain, id, at }) => tell({ domain, id, at })));
    onClose(leave);
    useGroupTime(() => member.now());
    return member;
  }
}

const SYNC = new PlayerPart('sync', (player: PlayerSide<Start>) => new Membership(player));

class SyncManager extends Resource {
  readonly className = 'roSyncManager';
  isMaster = false;
  /** Each is repeated, and is told once. */
  private last = { id: '', at: NaN };

  constructor(
    runtime: ScriptRuntime,
    readonly domain: string,
  ) {
    super(runtime);
  }

  async synchronize(id: string, delayMs: number): Promise<Result> {
    if (!this.isMaster) return null;
    const at = await SYNC.of(this.runtime).announce(this.domain, id, delayMs);
    return this.eventOf('roSyncManagerEvent', this.contentOf(id, at));
  }

  override hear(input: ScriptInput): void {
    const start = SYNC.newsIn(input);
    if (start?.domain !== this.domain || !this.port) return;
    if (start.id === this.last.id && start.at === this.last.at) return;
    this.last = start;
    this.send('roSyncManagerEvent', this.contentOf(start.id, start.at));
  }

  override destroy(): void {
    if (this.isMaster) SYNC.of(this.runtime).withdraw(this.domain);
  }

  private contentOf(id: string, at: number): EventContent {
    const { encoding } = this.runtime;
    const date = new Date(at);
    const stamp = Number.isNaN(date.getTime()) ? '' : date.toISOString().slice(0, -1);
    return {
      fields: {
        GetDomain: encoding.stringOf(this.domain),
        GetId: encoding.stringOf(id),
        GetIsoTimestamp: stamp,
      },
    };
  }
}

async function create(runtime: ScriptRuntime, options: Value | undefined): Promise<SyncManager> {
  const domain = nameOf(fieldOf(options, 'domain') ?? 'BrightSign');
  await SYNC.of(runtime).join(domain);
  return new SyncManager(runtime, domain);
}

const SYNC_MANAGER = objectClass<SyncManager>('roSyncManager', {
  help: "Starts clips [in step](several-screens.md#scripts) with other players. It joins the operator's group, or else one that is named after its domain.",
  create: native(
    'roSyncManager([options])',
    [optional(anything)],
    'It takes `Domain`. Any other option is accepted.',
    create,
  ),
  methods: [
    native('SetMasterMode|SetAsLeader(on)', [flag], 'Lets this one call `Synchronize`.', (self, on) => {
      self.isMaster = on;
      if (!on) SYNC.of(self.runtime).withdraw(self.domain);
      return true;
    }),
    native(
      'Synchronize(id, delayMs)',
      [nameOf, whole],
      "Gives an roSyncManagerEvent for that long from now. Every manager's port gets it once, this one's too.",
      (self, id, delayMs) => self.synchronize(id, delayMs),
    ),
    accepted(
      'SetEncryptionEnable|SetEncryptionKey',
      'Accepted, with no effect: the setting `sync.key` signs the messages.',
    ),
  ],
  ...{ shares: [SOURCE_METHODS], part: SYNC, isLater: true },
});

export const SYNC_CLASSES = [
  SYNC_MANAGER,
  eventClass('roSyncManagerEvent', 'An event that roSyncManager sends.', {
    GetDomain: "The manager's domain.",
    GetId: 'What was given to `Synchronize`.',
    GetIsoTimestamp: "The time to start at, for `PlayFile`'s `SyncIsoTimestamp`.",
  }),
  objectClass<Handle>('roPtp', {
    help: "Tells whose clock the group keeps. That is done by Vitrine's own protocol, and not by PTP.",
    create: createHandle('roPtp'),
    methods: [
      native(
        'GetPtpStatus()',
        [],
        'An associative array of `state`, which is "MASTER" or "SLAVE", and `timestamp`.',
        async ({ runtime }) =>
          keysOf({
            state: (await SYNC.of(runtime).followsLeader()) ? 'SLAVE' : 'MASTER',
            timestamp: Math.floor(runtime.uptimeMs / 1000),
          }),
      ),
    ],
    ...{ shares: [SOURCE_METHODS], part: SYNC, isLater: true },
  }),
];
