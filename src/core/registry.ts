import { compareNames, foldName } from './card/names';

/** Sections of keys and values. */
export type Registry = Readonly<Record<string, Readonly<Record<string, string>>>>;

const byName = <T>(record: Readonly<Record<string, T>>): [string, T][] =>
  Object.entries(record).sort(([a], [b]) => compareNames(a, b));

/** The lines that `DisplayRegistry` puts on the screen. */
export function registryLines(registry: Registry, only: string | null): string[] {
  const lines = byName(registry)
    .filter(([section]) => only === null || foldName(section) === foldName(only))
    .flatMap(([section, keys]) => [section, ...byName(keys).map(([key, value]) => `${key} : ${value}`)]);
  if (lines.length) return lines;
  return [only === null ? 'The registry is empty.' : `The registry section ${only} is empty.`];
}
