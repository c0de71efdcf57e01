import type { PlaylistShow } from '../playlist/playlist';
import type { Place } from '../problem';
import type { Contents } from '../show/contents';
import type { Table } from '../table/table';
import type { When } from './calendar';

export interface ScheduleEntry {
  when: When;
  /** Of its time. */
  place: Place;
  file: string;
  show: PlaylistShow | Table;
}

export interface Schedule extends Contents {
  kind: 'schedule';
  /** In file order: of two that occur together, the later wins. */
  entries: ScheduleEntry[];
}
