import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { affectsPlay, isLitter, kindByName } from '../../core/card/names';

const MOST_STATS = 50;

/** The files in the top folder that bear on play. The first few, control files before media, have their size and time. */
export type CardStamp = ReadonlyMap<string, string>;

export async function stampCard(root: string): Promise<CardStamp> {
  const names = (await readdir(root).catch(() => [])).filter((name) => affectsPlay(name) && !isLitter(name));
  const stamp = new Map(names.map((name) => [name, '']));
  const [controls, media] = [names.filter((name) => !kindByName(name)), names.filter(kindByName)];
  for (const name of [...controls.slice(0, MOST_STATS), ...media.slice(0, MOST_STATS)]) {
    const found = await stat(join(root, name)).catch(() => undefined);
    stamp.set(name, `${found?.size ?? ''} ${found?.mtimeMs ?? ''}`);
  }
  return stamp;
}

/** What the card itself writes `isIgnored`: that must not start it again. */
export function isSameStamp(a: CardStamp, b: CardStamp, isIgnored?: (name: string) => boolean): boolean {
  return [...a.keys(), ...b.keys()].every((name) => a.get(name) === b.get(name) || isIgnored?.(name));
}
