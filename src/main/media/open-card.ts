import { loadCard, type Card } from '../../core/card/load-card';
import { checkFile, placeOf } from '../../core/check/check-card';
import { problemAt, type Problem } from '../../core/problem';
import { DiskVolume } from '../drives/disk-volume';
import { Library, type LibraryOptions } from './library';
import type { MediaEngine } from './media-engine';

export interface OpenCard extends Card {
  media: Library;
}

export async function openCard(
  root: string,
  engine: MediaEngine,
  options?: LibraryOptions,
): Promise<OpenCard> {
  const volume = new DiskVolume(root);
  const media = new Library(volume, engine, options);
  return { ...(await loadCard(volume, media)), media };
}

export interface Prepared {
  file: string;
  /** Whether it can now start with no conversion. */
  isReady: boolean;
  problems: Problem[];
}

/** Checks and converts a card's files one by one, in order of need, until the card is closed. */
export async function* prepareCard(card: OpenCard): AsyncGenerator<Prepared> {
  for (const file of card.show?.uses.keys() ?? []) {
    const { media, problems } = await checkFile(card, file);
    const outcome = media ? await card.media.prepare(file) : undefined;
    if (card.media.closed.aborted) return;
    if (typeof outcome === 'object') problems.push(problemAt(placeOf(card, file), outcome));
    yield { file, isReady: outcome === 'ready', problems };
  }
}
