import { join } from 'node:path';
import { checkFile, placeOf } from '../../core/check/check-card';
import type { Card } from '../../core/load/card';
import { findCardFolder, findLeftOutside } from '../../core/load/card-folder';
import { loadCard } from '../../core/load/load-card';
import { problemAt, type Problem } from '../../core/problem';
import type { ScriptLoading } from '../../core/script/load';
import type { Contents } from '../../core/show/contents';
import { DiskVolume } from '../drives/disk-volume';
import type { Disk } from '../system/disk';
import type { MediaEngine } from './media-engine';
import { MediaLibrary, type MediaLibraryOptions } from './media-library';

export interface OpenCard extends Card {
  media: MediaLibrary;
  volume: DiskVolume;
  /** Where on the stick the card is. Empty for the top. */
  folder: string;
}

/** A boot script may want any folder of a stick, so with one the card is always the top. */
export const cardFolderOf = (root: string, scripts?: ScriptLoading): Promise<string> =>
  scripts?.bootScript ? Promise.resolve('') : findCardFolder(new DiskVolume(root));

export async function openCard(
  root: string,
  engine: MediaEngine,
  options?: MediaLibraryOptions & { disk?: Disk; scripts?: ScriptLoading },
): Promise<OpenCard> {
  const folder = await cardFolderOf(root, options?.scripts);
  const volume = new DiskVolume(join(root, folder), options?.disk);
  const media = new MediaLibrary(volume, engine, options);
  const card = await loadCard(volume, media, options?.scripts);
  card.problems.push(...(await findLeftOutside(new DiskVolume(root), folder)));
  return { ...card, media, volume, folder };
}

export interface Prepared {
  file: string;
  /** Whether it can now start with no conversion. */
  isReady: boolean;
  problems: Problem[];
}

/** Those of the show that is `playing` go first. */
export function filesToPrepare({ show }: Card, playing?: Contents): string[] {
  const used = [playing, show].flatMap((one) => [...(one?.uses.keys() ?? [])]);
  return [...new Set([...used, ...(show?.kind === 'script' ? show.likely : [])])];
}

/** Checks and converts a card's files one by one, until it is closed. */
export async function* prepareCard(card: OpenCard, playing?: Contents): AsyncGenerator<Prepared> {
  for (const file of filesToPrepare(card, playing)) {
    const { media, problems } = await checkFile(card, file);
    const outcome = media ? await card.media.prepare(file) : undefined;
    if (card.media.closed.aborted) return;
    if (typeof outcome === 'object') problems.push(problemAt(placeOf(card, file), outcome));
    yield { file, isReady: outcome === 'ready', problems };
  }
}
