import { CardFiles, type Volume } from '../card/card-files';
import type { CardMedia } from '../media';
import type { PlaylistShow } from '../playlist/playlist';
import type { Schedule } from '../schedule/schedule';
import type { Script } from '../script/script';
import type { Loading } from '../show/contents';
import type { Table } from '../table/table';

/** What a control file describes, loaded and ready to run. */
export type Show = LoneShow | Schedule<LoneShow>;
export type LoneShow = PlaylistShow | Table | Script;

export interface Card extends Loading {
  /** The control file that won, `folder` for a bare folder, or null if there is nothing. */
  plays: string | null;
  show: Show | null;
  /** Those in its top folder, without litter. */
  folders: string[];
}

export const emptyCard = (volume: Volume, media: CardMedia): Card => ({
  files: new CardFiles(volume),
  media,
  plays: null,
  show: null,
  folders: [],
  problems: [],
});

export const showsIn = (show: Show): LoneShow[] =>
  show.kind === 'schedule' ? show.entries.map((entry) => entry.show) : [show];
