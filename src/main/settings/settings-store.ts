import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import type Conf from 'conf';
import type { Options } from 'conf';
import { causeOf, problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { renamePatientlySync } from '../system/rename';
import { plainCause } from '../system/system-errors';
import { BadSetting, DEFAULT_SETTINGS, parseSetting, type SettingKey, type Settings } from './settings-table';

type Stored = Record<string, unknown>;

/** Opens `conf`, or under Electron `electron-store`, which is built on it. Both keep the same file. */
export type OpenStore = (name: string, options: Options<Stored>) => Conf;

const VERSION = 1;
const CURRENT = 'settings';
const LAST_GOOD = 'settings.last-good';

/** Someone may write `{"display": {"rotate": 90}}` for `{"display.rotate": 90}`. */
function flatten(stored: object, prefix = ''): [string, unknown][] {
  return Object.entries(stored).flatMap(([key, value]: [string, unknown]): [string, unknown][] =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? flatten(value, `${prefix}${key}.`)
      : [[prefix + key, value]],
  );
}

function deserialize(text: string): Stored {
  // Notepad may put a byte-order mark first.
  const parsed: unknown = JSON.parse(text.replace(/^\ufeff/, ''));
  if (!parsed || typeof parsed !== 'object' || Array.isArray(parsed))
    throw new Error('it is not a JSON object');
  return Object.fromEntries(flatten(parsed));
}

/** The operator's settings: defaults, then the file, then `--set` for this run. */
export class SettingsStore {
  current: Settings = DEFAULT_SETTINGS;
  readonly problems: Problem[] = [];
  /** Keys that this release does not know are kept as they are. */
  private stored: Stored = {};
  private isDamaged = false;

  constructor(
    private readonly dataDir: string,
    private readonly openStore: OpenStore,
    private overrides: Partial<Settings> = {},
  ) {
    try {
      this.stored = this.read(CURRENT);
    } catch (thrown) {
      this.isDamaged = true;
      const used = this.recover() ? 'The last good copy is' : 'The defaults are';
      this.warn(
        `this file cannot be read (${plainCause(thrown)}). ${used} used. A player, or a change of any setting, keeps it aside as settings.damaged.json.`,
      );
    }
    this.current = this.combine((message) => this.warn(`${message} It is ignored.`));
  }

  /** Stores a value; undefined goes back to the default. Throws if the file cannot be written. */
  change(key: SettingKey, value: unknown): void {
    const without = (record: Stored): Stored =>
      Object.fromEntries(Object.entries(record).filter(([k]) => k !== key));
    const stored = {
      version: VERSION,
      ...without(this.stored),
      ...(value === undefined ? {} : parseSetting(key, value)),
    };
    try {
      this.save(stored);
    } catch (thrown) {
      const fix = 'Make the folder writable, or choose another with --data-dir.';
      throw new Error(`${this.path(CURRENT)} cannot be written: ${plainCause(thrown)}. ${fix}`, {
        cause: thrown,
      });
    }
    this.stored = stored;
    this.overrides = without(this.overrides);
    this.current = this.combine(() => undefined);
  }

  /** For the player, at its start: puts a damaged file aside, and makes sure of a last good copy. */
  repair(): void {
    try {
      const hasGoodCopy = this.hasGoodCopy();
      if (this.isDamaged) this.save({ version: VERSION, ...this.stored });
      else if (existsSync(this.path(CURRENT)) && !hasGoodCopy) this.open(LAST_GOOD).store = this.stored;
    } catch {
      // A folder that cannot be written is told of elsewhere.
    }
  }

  private hasGoodCopy(): boolean {
    try {
      return JSON.stringify(this.read(LAST_GOOD)) === JSON.stringify(this.stored);
    } catch {
      renamePatientlySync(this.path(LAST_GOOD), this.path(`${LAST_GOOD}.damaged`));
      return false;
    }
  }

  private save(stored: Stored): void {
    if (this.isDamaged) renamePatientlySync(this.path(CURRENT), this.path('settings.damaged'));
    this.isDamaged = false;
    this.open(CURRENT).store = stored;
    copyFileSync(this.path(CURRENT), this.path(LAST_GOOD));
  }

  private recover(): boolean {
    try {
      this.stored = this.read(LAST_GOOD);
      return existsSync(this.path(LAST_GOOD));
    } catch {
      return false;
    }
  }

  private combine(reject: (message: string) => void): Settings {
    const settings = { ...DEFAULT_SETTINGS };
    for (const [name, value] of Object.entries(this.stored)) {
      try {
        if (name !== 'version') Object.assign(settings, parseSetting(name, value));
      } catch (thrown) {
        if (!(thrown instanceof BadSetting)) throw thrown;
        reject(causeOf(thrown));
      }
    }
    return { ...settings, ...this.overrides };
  }

  /** Opening a store makes its folder, which a command that only reads should not do. */
  private read(name: string): Stored {
    return existsSync(this.path(name)) ? { ...this.open(name).store } : {};
  }

  private open(name: string): Conf {
    return this.openStore(name, { cwd: this.dataDir, accessPropertiesByDotNotation: false, deserialize });
  }

  private path(name: string): string {
    return join(this.dataDir, `${name}.json`);
  }

  private warn(message: string): void {
    this.problems.push(problemAt(wholeFile(this.path(CURRENT)), warning('bad-setting', message)));
  }
}
