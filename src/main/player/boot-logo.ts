import { DEFAULT_LOOK } from '../../core/card/look';
import { itemFor } from '../../core/run/staging/items';
import type { StillItem } from '../../core/stage/messages';
import { DiskVolume } from '../drives/disk-volume';
import type { MediaEngine } from '../media/media-engine';
import { MediaLibrary } from '../media/media-library';
import type { BootStore } from '../store/boot-store';

/** The picture that is up from the player's start to the first picture of a card. */
export interface BootLogo {
  item: StillItem;
  library: MediaLibrary;
}

/** Undefined if none is stored, or it cannot be shown. */
export async function loadBootLogo(store: BootStore, engine: MediaEngine): Promise<BootLogo | undefined> {
  const file = store.find('logo');
  if (!file) return undefined;
  const library = new MediaLibrary(new DiskVolume(store.folder), engine);
  const { media } = await library.inspect(file);
  const cue = { content: { file }, look: { ...DEFAULT_LOOK, imageMode: 0 as const }, follows: false };
  const item = itemFor(0, cue, { media, subtitles: [], problems: [] }, 'screen');
  return item?.kind === 'still' ? { item, library } : undefined;
}
