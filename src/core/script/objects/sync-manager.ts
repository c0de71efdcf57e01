import type { Look } from '../../card/look';
import type { Size } from '../../media';
import { path } from '../functions/file-functions';
import { Keys } from '../machine/containers';
import { anything, flag, native, optional, whole, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import type { Value } from '../values/values';
import { ScriptEvent, type EventContent } from './events';
import { Resource, SOURCE_METHODS } from './resource';

const LONGEST_NAME = 100;
const MOST_TILES_ACROSS = 16;

const fieldOf = (keys: Value | undefined, key: string): Value =>
  keys instanceof Keys ? keys.get(key) : null;
const nameOf = (value: Value): string => path(value).slice(0, LONGEST_NAME);

/** The time in `PlayFile`'s `SyncIsoTimestamp`, on the group's clock. */
export function syncTimeIn(fields: Value): number | undefined {
  const stamp = fieldOf(fields, 'syncisotimestamp');
  const at = stamp === null ? NaN : Date.parse(path(stamp).replace(',', '.').replace(/Z?$/, 'Z'));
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
    const { runtime, domain, identity, userData } = this;
    if (!this.isMaster) return null;
    const at = await runtime.sync.announce(domain, id, delayMs);
    return new ScriptEvent(
      'roSyncManagerEvent',
      this.contentOf(id, at),
      { identity, card: runtime.card },
      userData,
    );
  }

  override hear(input: ScriptInput): void {
    if (input.type !== 'sync' || input.domain !== this.domain || !this.port) return;
    if (input.id === this.last.id && input.at === this.last.at) return;
    this.last = input;
    this.send('roSyncManagerEvent', this.contentOf(input.id, input.at));
  }

  override destroy(): void {
    if (this.isMaster) this.runtime.sync.withdraw(this.domain);
  }

  private contentOf(id: string, at: number): EventContent {
    const { encoding } = this.runtime;
    const date = new Date(at);
    const stamp = Number.isNaN(date.getTime()) ? '' : date.toISOString().slice(0, -1);
    return { sync: { domain: encoding.stringOf(this.domain), id: encoding.stringOf(id), stamp } };
  }
}

async function create(runtime: ScriptRuntime, options: Value | undefined): Promise<SyncManager> {
  const domain = nameOf(fieldOf(options, 'domain') ?? 'BrightSign');
  await runtime.sync.join(domain);
  return new SyncManager(runtime, domain);
}

export const SYNC_MANAGER = objectClass<SyncManager>('roSyncManager', {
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
      if (!on) self.runtime.sync.withdraw(self.domain);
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
  shares: [SOURCE_METHODS],
});
