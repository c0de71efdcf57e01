import { randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { sha256 } from '../store/file-tree';
import { VersionedFile } from '../store/versioned-file';
import { plainCause } from '../system/system-errors';

const VERSION = 1;
const SESSION_MS = 30 * 24 * 60 * 60 * 1000;
const MOST_SESSIONS = 200;
/** None can be mistaken for another. */
const LETTERS = 'abcdefghjkmnpqrstuvwxyz23456789';

// Every secret here is made by chance, and is too long to guess. So a plain hash keeps it as well as a slow one.
const storedSchema = z.object({
  passwordHash: z.string(),
  metricsToken: z.string(),
  port: z.optional(z.number()),
  players: z.array(z.object({ name: z.string(), passwordHash: z.string() })),
});
type Stored = z.infer<typeof storedSchema>;

const hashOf = (secret: string): string => sha256(Buffer.from(secret));
const newSecret = (): string => randomBytes(16).toString('hex');
const matches = (secret: string, hash = ''): boolean =>
  timingSafeEqual(Buffer.from(hashOf(hashOf(secret))), Buffer.from(hashOf(hash)));

const newPassword = (): string =>
  Array.from({ length: 4 }, () =>
    Array.from({ length: 4 }, () => LETTERS[randomInt(LETTERS.length)]).join(''),
  ).join('-');

/** Who may open the fleet's page, read its metrics and use its broker. */
export class Access {
  /** When each ends, by the hash of its cookie. */
  private readonly sessions = new Map<string, number>();

  private constructor(
    private readonly file: VersionedFile<Stored>,
    private stored: Stored,
    /** If it has just been made. It cannot be told again. */
    readonly madePassword: string | undefined,
  ) {}

  /** Nothing is saved until `listensOn`, so a start that fails does not leave a password that nobody has seen. */
  static async open(folder: string, wantsNewPassword: boolean): Promise<Access> {
    const file = new VersionedFile(join(folder, 'access.json'), VERSION, storedSchema);
    const found = await file.read().catch((thrown: unknown) => {
      throw new Error(
        `${file.path} cannot be read: ${plainCause(thrown)}. Put a backup in its place, or remove it and enrol the players again.`,
      );
    });
    const password = found && !wantsNewPassword ? undefined : newPassword();
    const stored = found ?? { passwordHash: '', metricsToken: newSecret(), players: [] };
    return new Access(file, { ...stored, ...(password && { passwordHash: hashOf(password) }) }, password);
  }

  /** Players are enrolled with it, so it has to stay. */
  get port(): number | undefined {
    return this.stored.port;
  }

  get metricsToken(): string {
    return this.stored.metricsToken;
  }

  listensOn(port: number): Promise<void> {
    return this.change({ port });
  }

  /** A phone may have made the first letter a capital, or added a space. */
  isPassword(typed: string): boolean {
    return matches(typed.trim().toLowerCase(), this.stored.passwordHash);
  }

  isMetricsToken(token: string): boolean {
    return matches(token, hashOf(this.stored.metricsToken));
  }

  isPlayer(name: string, password: string): boolean {
    return matches(password, this.stored.players.find((player) => player.name === name)?.passwordHash);
  }

  /** Gives its password. Any earlier one stops working. */
  async enrol(name: string): Promise<string> {
    const password = newSecret();
    await this.change({ players: [...this.without(name), { name, passwordHash: hashOf(password) }] });
    return password;
  }

  revoke(name: string): Promise<void> {
    return this.change({ players: this.without(name) });
  }

  beginSession(): { cookie: string; seconds: number } {
    const cookie = newSecret();
    const [oldest = ''] = this.sessions.set(hashOf(cookie), Date.now() + SESSION_MS).keys();
    if (this.sessions.size > MOST_SESSIONS) this.sessions.delete(oldest);
    return { cookie, seconds: SESSION_MS / 1000 };
  }

  isSession(cookie: string): boolean {
    return Date.now() < (this.sessions.get(hashOf(cookie)) ?? 0);
  }

  endSession(cookie: string): void {
    this.sessions.delete(hashOf(cookie));
  }

  private without(name: string): Stored['players'] {
    return this.stored.players.filter((player) => player.name !== name);
  }

  private async change(change: Partial<Stored>): Promise<void> {
    this.stored = { ...this.stored, ...change };
    await this.file.save(this.stored).catch((thrown: unknown) => {
      throw new Error(`${this.file.path} cannot be written: ${plainCause(thrown)}.`);
    });
  }
}
