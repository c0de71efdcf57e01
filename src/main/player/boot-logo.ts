import { DEFAULT_LOOK } from '../../core/card/look';
import { itemFor } from '../../core/run/items';
import type { StillItem } from '../../core/stage/messages';
import { DiskVolume } from '../drives/disk-volume';
import { Library } from '../media/library';
import type { MediaEngine } from '../media/media-engine';
import type { BootStore } from '../store/boot-store';

/** The picture that is up from the player's start to the first picture of a card. */
export class BootLogo {
  readonly media: Library;
  /** Null once its time is over, or if there is none. */
  item: StillItem | null = null;

  constructor(
    private readonly store: BootStore,
    engine: MediaEngine,
  ) {
    this.media = new Library(new DiskVolume(store.folder), engine);
  }

  async load(): Promise<void> {
    const file = this.store.find('logo') ?? '';
    const media = file ? (await this.media.inspect(file)).media : null;
    const cue = { content: { file }, look: { ...DEFAULT_LOOK, imageMode: 0 as const }, follows: false };
    const item = itemFor(0, cue, { media, subtitles: [], problems: [] }, 'screen');
    this.item = item?.kind === 'still' ? item : null;
  }
}
