import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { affectsPlay } from '../../core/card/load-card';
import { kindByName } from '../../core/card/names';

const MOST_STATS = 50;

export interface CardStamp {
  /** Changes when a file in the top folder that bears on play is added, removed or saved. */
  value: string;
  files: number;
}

export async function stampCard(root: string): Promise<CardStamp> {
  const names = (await readdir(root).catch(() => [])).filter(affectsPlay);
  const controlFirst = [
    ...names.filter((name) => !kindByName(name)),
    ...names.filter((name) => kindByName(name)),
  ];
  const hash = createHash('sha1').update(names.join('/'));
  for (const name of controlFirst.slice(0, MOST_STATS)) {
    const found = await stat(join(root, name)).catch(() => undefined);
    hash.update(` ${found?.size ?? ''} ${found?.mtimeMs ?? ''}`);
  }
  return { value: hash.digest('hex'), files: names.length };
}
