import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Allowance } from '../../core/allowance';
import type { Clock } from '../../core/clock';
import { problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { Registry, type Sections } from '../../core/show/registry';
import { WakeUp } from '../../core/wake-up';
import { makeFolder } from '../system/make-folder';
import { realClock } from '../system/real-clock';
import { renamePatiently } from '../system/rename';
import { errorCode, plainCause } from '../system/system-errors';
import { writeAtomically } from '../system/write-atomically';

const VERSION = 1;
/** Spares the disk when counts come thick and fast. */
const BETWEEN_SAVES_MS = 50;
/** A flash disk wears out, so no more than this is written, however large the registry is and however fast it changes. */
const WRITES = { bytesASecond: 32 * 1024, bytesAtOnce: 4 * 1024 * 1024 };
/** Short, since on Windows a virus scanner can hold the file for a moment. */
const RETRY_MS = 150;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Undefined if there is no such file. Throws if it is not a registry. */
function readSections(path: string): Sections | undefined {
  let stored: unknown;
  try {
    stored = JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  } catch (thrown) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(thrown) ?? '')) return undefined;
    throw thrown;
  }
  const { version, sections } = isRecord(stored) ? stored : {};
  if (typeof version === 'number' && version > VERSION)
    throw new Error('a later release of Vitrine wrote it');
  if (version !== VERSION || !isRecord(sections)) throw new Error('it is not a registry');
  const asText = ([key, value]: [string, unknown]): [string, string] => {
    if (typeof value !== 'string' && typeof value !== 'number')
      throw new Error(`the value of ${key} is not text`);
    return [key, String(value)];
  };
  return Object.fromEntries(
    Object.entries(sections).map(([section, keys]) => {
      if (!isRecord(keys)) throw new Error(`the section ${section} holds no keys`);
      return [section, Object.fromEntries(Object.entries(keys).map(asText))];
    }),
  );
}

/** Keeps the registry in the data folder. A change is saved at once, off the path of playback, within `WRITES`. */
export class RegistryStore {
  readonly registry: Registry;
  private readonly path: string;
  private readonly lastGoodPath: string;
  /** Files that could not be read. They are set aside before the first save, never written over. */
  private readonly damaged: string[] = [];
  private isUnsaved = false;
  private saving: Promise<void> | undefined;
  private failure: string | undefined;
  private readonly allowance: Allowance;
  private readonly hurried = new WakeUp();
  /** How many callers are waiting for all to be on disk. */
  private waiting = 0;

  constructor(
    private readonly dataDir: string,
    private readonly report: (problem: Problem) => void,
    private readonly clock: Clock = realClock,
  ) {
    this.allowance = new Allowance(clock, WRITES.bytesAtOnce, WRITES.bytesASecond / 1000);
    this.path = join(dataDir, 'registry.json');
    this.lastGoodPath = join(dataDir, 'registry.last-good.json');
    this.registry = new Registry(this.read(), () => {
      this.isUnsaved = true;
      this.startSaving();
    });
  }

  /** For the player, at its start: puts what cannot be read aside now. */
  repair(): void {
    this.isUnsaved ||= this.damaged.length > 0;
    this.startSaving();
  }

  /** Gives how many keys went, once that is on disk. */
  async erase(section?: string, key?: string): Promise<number> {
    const erased = this.registry.erase(section, key);
    await this.saved();
    return erased;
  }

  /** Resolves when all is on disk. Throws if it cannot be. */
  async saved(): Promise<void> {
    this.startSaving();
    this.waiting++;
    this.hurried.notify();
    await this.saving;
    this.waiting--;
    if (this.failure !== undefined) throw new Error(`${this.path}: ${this.failure}`);
  }

  private read(): Sections {
    const causes: string[] = [];
    let found: Sections | undefined;
    for (const path of [this.path, this.lastGoodPath]) {
      try {
        found ??= readSections(path);
      } catch (thrown) {
        this.damaged.push(path);
        causes.push(`${basename(path)} cannot be read (${plainCause(thrown)}).`);
      }
    }
    const used = found ? 'The last good copy is used.' : 'Counting starts from nothing.';
    if (causes.length)
      this.warn(
        'bad-registry',
        `${causes.join(' ')} ${used} A player, or the next change, keeps what cannot be read aside, with "damaged" in its name.`,
      );
    return found ?? {};
  }

  private startSaving(): void {
    if (this.isUnsaved) this.saving ??= this.saveUntilDone();
  }

  private async saveUntilDone(): Promise<void> {
    try {
      while (this.isUnsaved) {
        this.isUnsaved = false;
        const [bytes] = await Promise.all([this.save(), sleep(BETWEEN_SAVES_MS)]);
        const restMs = this.allowance.spend(bytes, Infinity);
        if (restMs) await this.hurried.within(this.clock, restMs, () => this.waiting > 0);
      }
      this.failure = undefined;
    } catch (thrown) {
      const failure = `the registry cannot be saved: ${plainCause(thrown)}. Free some space, make the folder writable, or choose another with --data-dir.`;
      if (failure !== this.failure)
        this.warn('registry-unwritable', `${failure} Counting goes on, and saving is tried again.`);
      [this.failure, this.isUnsaved] = [failure, true];
      setTimeout(() => this.startSaving(), RETRY_MS).unref();
    }
    this.saving = undefined;
  }

  /** Gives how many bytes it wrote. */
  private async save(): Promise<number> {
    const text = `${JSON.stringify({ version: VERSION, sections: this.registry }, null, 2)}\n`;
    await makeFolder(this.dataDir);
    for (let path = this.damaged[0]; path; path = this.damaged[0]) {
      await renamePatiently(path, path.replace(/json$/, `damaged-${Date.now()}.json`)).catch(
        (thrown: unknown) => {
          if (errorCode(thrown) !== 'ENOENT') throw thrown;
        },
      );
      this.damaged.shift();
    }
    await writeAtomically(this.path, text);
    await writeAtomically(this.lastGoodPath, text);
    return 2 * Buffer.byteLength(text);
  }

  private warn(code: string, message: string): void {
    this.report(problemAt(wholeFile(this.path), warning(code, message)));
  }
}
