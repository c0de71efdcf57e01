import { loadCard, type Card } from '../../core/card/load-card';
import { checkFile, placeOf } from '../../core/check/check-card';
import { problemAt, type Problem } from '../../core/problem';
import type { Contents } from '../../core/show';
import type { Disk } from '../disk';
import { DiskVolume } from '../drives/disk-volume';
import { Library, type LibraryOptions } from './library';
import type { MediaEngine } from './media-engine';

export interface OpenCard extends Card {
  media: Library;
  volume: DiskVolume;
}

export async function openCard(
  root: string,
  engine: MediaEngine,
  options?: LibraryOptions & { disk?: Disk },
): Promise<OpenCard> {
  const volume = new DiskVolume(root, options?.disk);
  const media = new Library(volume, engine, options);
  return { ...(await loadCard(volume, media)), media, volume };
}

export interface Prepared {
  file: string;
  /** Whether it can now start with no conversion. */
  isReady: boolean;
  problems: Problem[];
}

/** Checks and converts a card's files one by one, until it is closed. Those of the show that is `playing` go first. */
export async function* prepareCard(card: OpenCard, playing?: Contents): AsyncGenerator<Prepared> {
  for (const file of new Set([playing, card.show].flatMap((show) => [...(show?.uses.keys() ?? [])]))) {
    const { media, problems } = await checkFile(card, file);
    const outcome = media ? await card.media.prepare(file) : undefined;
    if (card.media.closed.aborted) return;
    if (typeof outcome === 'object') problems.push(problemAt(placeOf(card, file), outcome));
    yield { file, isReady: outcome === 'ready', problems };
  }
}
