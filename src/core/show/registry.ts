import { compareNames, foldName } from '../card/names';
import { csvText } from '../csv-text';
import type { Content } from './program';

/** Sections of keys and values. */
export type Sections = Record<string, Record<string, string>>;

export const DEFAULT_SECTION = 'User';

/** Entries by folded name, each with the spelling that it was first given. */
type Named<T> = Map<string, [name: string, value: T]>;

const inOrder = <T>(named: Named<T>): [string, T][] =>
  [...named.values()].sort(([a], [b]) => compareNames(a, b));

/** What the player remembers for its cards. Names ignore case. */
export class Registry {
  private readonly sections: Named<Named<string>> = new Map();

  constructor(
    sections: Sections = {},
    private readonly changed: () => void = () => undefined,
  ) {
    for (const [section, keys] of Object.entries(sections))
      for (const [key, value] of Object.entries(keys)) this.entry(section, key).pair[1] = value;
  }

  /** Adds 1. What is missing, or is not a number, counts as 0. Gives the names as they are stored. */
  count(section: string, key: string): { section: string; key: string; value: number } {
    const { sectionName, pair } = this.entry(section, key);
    const value = (Number.parseInt(pair[1], 10) || 0) + 1;
    pair[1] = String(value);
    this.changed();
    return { section: sectionName, key: pair[0], value };
  }

  read(section: string, key: string): string | undefined {
    return this.sections.get(foldName(section))?.[1].get(foldName(key))?.[1];
  }

  write(section: string, key: string, value: string): void {
    if (this.read(section, key) === value) return;
    this.entry(section, key).pair[1] = value;
    this.changed();
  }

  /** Erases a key, a section, or everything. Gives how many keys went. */
  erase(section?: string, key?: string): number {
    let erased = 0;
    for (const [folded, [, keys]] of this.sections) {
      if (section !== undefined && folded !== foldName(section)) continue;
      erased += key === undefined ? keys.size : Number(keys.delete(foldName(key)));
      if (key === undefined || !keys.size) this.sections.delete(folded);
    }
    if (erased) this.changed();
    return erased;
  }

  /** Sorted by name. */
  list(only: string | null = null): [section: string, keys: [string, string][]][] {
    return inOrder(this.sections)
      .filter(([section]) => only === null || foldName(section) === foldName(only))
      .map(([section, keys]) => [section, inOrder(keys)]);
  }

  toJSON(): Sections {
    return Object.fromEntries(this.list().map(([section, keys]) => [section, Object.fromEntries(keys)]));
  }

  private entry(section: string, key: string): { sectionName: string; pair: [string, string] } {
    const [sectionName, keys] = this.sections.get(foldName(section)) ?? [section, new Map() as Named<string>];
    const pair = keys.get(foldName(key)) ?? [key, ''];
    keys.set(foldName(key), pair);
    this.sections.set(foldName(section), [sectionName, keys]);
    return { sectionName, pair };
  }
}

/** What `DisplayRegistry` or `DisplayCounters` shows, with or without `-Section`. Undefined for any other name. */
export function parseRegistryContent(name: string): Content | undefined {
  const match = /^display(?:registry|(counters))(?:\s*-\s*(.+))?$/i.exec(name);
  return match ? { registrySection: match[2] ?? null, ...(match[1] && { isChart: true }) } : undefined;
}

/** What `DisplayCounters` draws: a heading, and then each counter with its number, the highest first. */
export function counterLines(registry: Registry, only: string | null): string[] {
  const counters = registry
    .list(only)
    .flatMap(([, keys]) => keys.filter(([, value]) => /^\d+$/.test(value)))
    .sort(([, a], [, b]) => Number(b) - Number(a));
  return [only ? `${only} counters` : 'Counters', ...counters.map((pair) => pair.join('\t'))];
}

/** The lines that `DisplayRegistry` puts on the screen. */
export function registryLines(registry: Registry, only: string | null): string[] {
  const lines = registry
    .list(only)
    .flatMap(([section, keys]) => [section, ...keys.map(([key, value]) => `${key} : ${value}`)]);
  if (lines.length) return lines;
  return [only === null ? 'The registry is empty.' : `The registry section ${only} is empty.`];
}

/** What `CopyRegistry` writes: a line for each section, then one for each of its keys. */
export function registryCsv(registry: Registry): string {
  return csvText(registry.list().flatMap(([section, keys]) => [[section], ...keys]));
}
