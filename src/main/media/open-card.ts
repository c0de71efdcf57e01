import { checkFile, placeOf } from '../../core/check/check-card';
import type { Card } from '../../core/load/card';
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
}

export async function openCard(
  root: string,
  engine: MediaEngine,
  options?: MediaLibraryOptions & { disk?: Disk; scripts?: ScriptLoading },
): Promise<OpenCard> {
  const volume = new DiskVolume(root, options?.disk);
  const media = new MediaLibrary(volume, engine, options);
  return { ...(await loadCard(volume, media, options?.scripts)), media, volume };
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
