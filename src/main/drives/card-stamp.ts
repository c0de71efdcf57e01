import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CardFiles } from '../../core/card/card-files';
import { affectsPlay, isLitter, isStream, kindByName } from '../../core/card/names';
import { DiskVolume } from './disk-volume';

const MOST_STATS = 250;
const MISSING = 'missing';
const CHANGED = 'changed';
/** A look at a file costs about a hundredth of the time that it buys. */
const PAUSE_MS = { name: 0.5, stat: 8 };

/** The files that bear on play. The first few, control files before media, have their size and time. */
export type CardStamp = ReadonlyMap<string, string>;

/** Paths below the top folder that a card names, each with whether it was there when the card was loaded. A folder ends in `/`, and stands for what is in it. */
export type NamedPaths = ReadonlyMap<string, boolean>;

/** Of one loading of a card: what it found in the folders that it names, and when it began, by the system's clock. */
export interface Loading {
  listed?: ReadonlySet<string>;
  beganMs?: number;
}

/** The files in it that bear on play, and `withFolders` its folders too. */
async function listIn(root: string, folder: string, withFolders: boolean): Promise<string[]> {
  const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
  return entries.flatMap((entry) => {
    const path = (folder === '/' ? '' : folder) + entry.name;
    if (isLitter(entry.name)) return [];
    return entry.isDirectory() && withFolders ? `${path}/` : affectsPlay(entry.name) ? path : [];
  });
}

/** Covers the top folder, and the `named` paths. */
export async function stampCard(root: string, named: NamedPaths = new Map()): Promise<CardStamp> {
  const folders = [...named.keys()].filter((path) => path.endsWith('/') && path !== '/').slice(0, MOST_STATS);
  const listed = [await listIn(root, '/', named.has('/'))];
  for (const folder of folders) listed.push(await listIn(root, folder, true));
  const stamp = new Map(
    [...listed.flat(), ...[...named.keys()].filter((path) => !path.endsWith('/'))].map((path) => [path, '']),
  );
  const files = new CardFiles(new DiskVolume(root));
  const spelt = new Map<string, string>();
  for (const [path, wasThere] of named) {
    const lookup = wasThere ? undefined : await files.find(path);
    if (lookup?.found === 'file') spelt.set(path, lookup.file);
    else if (lookup) stamp.set(path, MISSING);
  }
  // The list of a live stream is written again all the time.
  const there = [...stamp.keys()].filter(
    (path) => !stamp.get(path) && !path.endsWith('/') && !(named.has(path) && isStream(path)),
  );
  const isUrgent = (path: string): boolean => spelt.has(path) || !kindByName(path);
  for (const path of [...there.filter(isUrgent), ...there.filter((one) => !isUrgent(one))].slice(
    0,
    MOST_STATS,
  )) {
    const found = await stat(join(root, spelt.get(path) ?? path)).catch(() => undefined);
    stamp.set(path, found ? `${found.size} ${found.mtimeMs}` : MISSING);
  }
  return stamp;
}

/** How long to wait before the next, so that a large card does not keep the processor busy. */
export const pauseAfter = ({ size }: CardStamp): number =>
  Math.max(size * PAUSE_MS.name, Math.min(size, MOST_STATS) * PAUSE_MS.stat);

/**
 * The card as it was loaded: what the look `before` saw is from then, so that a change during the loading still counts,
 * and what it did not find stays missing. A file that `before` did not cover goes by its own time of change.
 */
export function stampAsLoaded(
  before: CardStamp,
  after: CardStamp,
  named: NamedPaths,
  { listed, beganMs = Infinity }: Loading = {},
): CardStamp {
  const wasKnown = (path: string): boolean =>
    named.has(path) || (listed?.has(path.replace(/\/$/, '')) ?? true);
  const top = [...before].filter(([path]) => !path.includes('/'));
  const missing = [...named].flatMap(([path, wasThere]): [string, string][] =>
    wasThere ? [] : [[path, MISSING]],
  );
  const isTimed = (stamp: string): boolean => stamp !== '' && stamp !== MISSING;
  const below = [...after]
    .filter(([path]) => path.includes('/') && wasKnown(path))
    .map(([path, now]): [string, string] => {
      const earlier = before.get(path) ?? '';
      if (isTimed(earlier) && isTimed(now)) return [path, earlier];
      const modifiedMs = Math.floor(Number(now.split(' ')[1]));
      return [path, modifiedMs > beganMs && modifiedMs <= Date.now() ? CHANGED : now];
    });
  return new Map([...top, ...below, ...missing]);
}

/** What the card itself writes `isIgnored`: that must not start it again. */
export function isSameStamp(a: CardStamp, b: CardStamp, isIgnored?: (name: string) => boolean): boolean {
  return [...a.keys(), ...b.keys()].every((name) => a.get(name) === b.get(name) || isIgnored?.(name));
}
