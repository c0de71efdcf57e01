import type { Member } from '../../sync/member';

/** One screen's place in a group. */
export interface Seat {
  member: Member;
  /** A player's first screen speaks for it. Its others always follow. */
  isFirst: boolean;
  /** Of the folder of a card for several screens. Otherwise 0. */
  screen: number;
  /** A show is worked out this far ahead, so that every stage knows what comes before it is due. */
  aheadMs: number;
  /** And it begins this far ahead, as its first file has to be opened. */
  startsInMs: number;
  /** How far the clip on its screen is ahead of where it should be. */
  measured(errorMs: number): void;
  /** It plays another card than the leader, and follows item by item. */
  differs(): void;
}
