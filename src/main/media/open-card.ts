import { join } from 'node:path';
import { checkFile, placeOf } from '../../core/check/check-card';
import type { Card } from '../../core/load/card';
import { findCardFolder, findLeftOutside, findScreens } from '../../core/load/card-folder';
import { loadCard } from '../../core/load/load-card';
import { error, problemAt, quote, WHOLE_CARD, type Problem } from '../../core/problem';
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
  /** Of a card for several screens: which one this is, and the folders of all. Otherwise 0, and none. */
  screen: number;
  screens: ReadonlyMap<number, string>;
}

export type OpenOptions = MediaLibraryOptions & { disk?: Disk; scripts?: ScriptLoading; screen?: number };

/** A boot script may want any folder of a stick, so with one the card is always the top. */
export const cardFolderOf = (root: string, scripts?: ScriptLoading): Promise<string> =>
  scripts?.bootScript ? Promise.resolve('') : findCardFolder(new DiskVolume(root));

/** Of a card for several screens, it opens one: by default the first that is there. */
export async function openCard(root: string, engine: MediaEngine, options?: OpenOptions): Promise<OpenCard> {
  const [stick, top] = [new DiskVolume(root), await cardFolderOf(root, options?.scripts)];
  const screens = options?.scripts?.bootScript ? new Map<number, string>() : await findScreens(stick, top);
  const [first = 0] = screens.keys();
  const screen = first && (options?.screen ?? first);
  const folder = screens.get(screen) ?? top;
  const volume = new DiskVolume(join(root, folder), options?.disk);
  const media = new MediaLibrary(volume, engine, options);
  const card = await loadCard(volume, media, options?.scripts);
  card.problems.push(...(screen === first ? await findLeftOutside(stick, folder) : []));
  if (screen && !screens.has(screen)) {
    const message = `this card has ${[...screens.values()].map(quote).join(', ')}, but no folder screen${screen}. Add it, or change sync.firstScreen.`;
    card.problems.push(problemAt(WHOLE_CARD, error('no-screen-folder', message)));
  }
  return { ...card, media, volume, folder, screen, screens };
}

/** The card, or each screen's. */
export async function openScreens(
  root: string,
  engine: MediaEngine,
  options?: OpenOptions,
): Promise<[OpenCard, ...OpenCard[]]> {
  const first = await openCard(root, engine, options);
  const others = [...first.screens.keys()]
    .slice(1)
    .map((screen) => openCard(root, engine, { ...options, screen }));
  return [first, ...(await Promise.all(others))];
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
