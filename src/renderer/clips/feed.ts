import type { StageFailure } from '../../core/media';
import type { ClipItem } from '../../core/stage/messages';

/** A clip's stretch of a deck's time, in seconds. */
export interface Span {
  item: ClipItem;
  start: number;
  /** Why the clip stops short, if it does. */
  failure?: StageFailure;
}

/** `none`: nothing will be joined on. `unknown`: nothing is planned, yet. `coming`: it is being looked up. */
export type Successor = ClipItem | 'none' | 'unknown' | 'coming';

export interface FeedOwner {
  successorOf(item: ClipItem): Successor;
  /** It is to leave all sound out, and so keep time without a sound device. */
  readonly isSilent: boolean;
  /** Seconds of silence to put before the first clip. */
  readonly leadIn: number;
  isSurround(item: ClipItem): boolean;
  /** This clip gave nothing, and the feed goes on without it. */
  skipped(item: ClipItem, failure: StageFailure): void;
  /** The feed can play no further, because of this clip. */
  broke(item: ClipItem, failure: StageFailure): void;
}

/** What fills a deck's media element: a timeline of clips, or one stream. Times are in seconds. */
export interface Feed {
  readonly spans: Span[];
  /** The clip that is being read in. */
  readonly loading: ClipItem;
  /** Infinity until nothing more will be added. */
  readonly endsAt: number;
  readonly lastFrameAt: number;
  /** How long the picture may stand still before the clip is given up. */
  readonly patienceMs: number;
  readonly isLive: boolean;
  /** False while it has read all of its clips so far, so that it cannot be short of data. */
  readonly isReading: boolean;
  readonly closed: AbortSignal;
  /** Its turn has come, so it reads further ahead. */
  start(): void;
  /** The playhead or the plan has moved. */
  notify(): void;
  close(): void;
}
