import { join } from 'node:path';
import * as z from 'zod/mini';
import { Allowance } from '../../core/allowance';
import type { Clock } from '../../core/clock';
import {
  commandId,
  parseCommand,
  type Command,
  type CommandId,
  type Outcome,
} from '../../core/fleet/commands';
import { causeOf } from '../../core/problem';
import { withoutSecrets } from '../../core/secrets';
import { VersionedFile } from '../store/versioned-file';

const REMEMBERED_IDS = 1000;
const RATE = { atOnce: 50, aSecond: 20 };
const TOO_MANY = 'Commands come too fast. These are dropped until they slow down.';

/** Carries each command out once. */
export class CommandRunner {
  private readonly allowance: Allowance;
  /** It carries the ids across a restart that a command has asked for. */
  private readonly file;
  private readonly seen: Promise<Set<CommandId | null>>;
  private isFlooded = false;

  constructor(dataDir: string, clock: Clock) {
    this.allowance = new Allowance(clock, RATE.atOnce, RATE.aSecond / 1000);
    this.file = new VersionedFile(
      join(dataDir, 'run', 'commands.json'),
      1,
      z.object({ ids: z.array(z.nullable(commandId)) }),
    );
    this.seen = this.file.read().then(
      (stored) => new Set(stored?.ids),
      () => new Set(),
    );
  }

  /** Gives the reply, or nothing for a command that is ignored. `perform` gives what to tell, or throws. */
  async run(
    payload: Uint8Array,
    perform: (command: Command) => Promise<string>,
  ): Promise<({ id: CommandId | null } & Outcome) | undefined> {
    const { id, asked } = parseCommand(payload);
    const wasFlooded = this.isFlooded;
    this.isFlooded = this.allowance.spend(1, 1000 / RATE.aSecond) > 0;
    if (this.isFlooded) return wasFlooded ? undefined : { id, ok: false, message: TOO_MANY };
    if (typeof asked === 'string') return { id, ok: false, message: asked };
    const seen = await this.seen;
    if (seen.has(id)) return undefined;
    const [oldest = id] = seen.add(id);
    if (seen.size > REMEMBERED_IDS) seen.delete(oldest);
    if (asked.command === 'restart') await this.file.save({ ids: [...seen] }).catch(() => undefined);
    return perform(asked).then(
      (message) => ({ id, ok: true, message }),
      (thrown: unknown) => ({ id, ok: false, message: withoutSecrets(causeOf(thrown)) }),
    );
  }
}
