import type { Finding } from './problem';

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

export type Area = Point & Size;

export type Rotation = 0 | 90 | 180 | 270;

interface Sounding {
  /** It has more than two channels, and is served in 5.1 beside stereo. */
  hasSurround?: boolean;
  /** Its sound can go out undecoded. */
  isAc3?: boolean;
}

/** What a file turned out to hold. `id` is all that the stage learns of where it is. */
export type Media =
  | {
      kind: 'still';
      id: string;
      /** It moves, or is a drawing with no pixels of its own, so the stage keeps it as the file that it is. */
      animated: boolean;
      size: Size;
      /** How long one round of its movement takes. */
      runMs?: number | undefined;
      /** Of a PDF. */
      pages?: number | undefined;
    }
  | { kind: 'page'; id: string }
  | (Sounding & { kind: 'audio'; id: string; durationMs: number })
  | (Sounding & {
      kind: 'video';
      id: string;
      durationMs: number;
      /** As it should be seen: pixel aspect and rotation applied. */
      size: Size;
      /** Clockwise turn that the stage must give the coded picture. */
      rotation: Rotation;
      /** HLS. Its length may be Infinity, and its size a guess. */
      isStream?: boolean;
      isSilent?: boolean;
      /** It holds a text track that is meant to be shown. The stage asks for that by the same id. */
      hasSubtitles?: boolean;
    });

export interface Inspection {
  /** Null when the file will not play; a finding says why. */
  media: Media | null;
  findings: Finding[];
}

/** `transfer`: its bytes broke off. `starved`: they did not come in time. `decoder`: they came, and would not play. */
export const FAILURE_CAUSES = ['transfer', 'starved', 'decoder'] as const;

export interface StageFailure {
  cause: (typeof FAILURE_CAUSES)[number];
  reason: string;
}

/** `goesOn`: it is worth taking up at once, from where it stopped. With no `finding`, the file is not blamed. */
export type Verdict = { finding: Finding; goesOn: boolean } | { why: string; goesOn: true };

/** The media of one card. Files are relative to the card, spelt as on disk, or are a stream's address. */
export interface CardMedia {
  inspect(file: string): Promise<Inspection>;
  /** Whether it can be served with no conversion. */
  isAtHand(file: string): Promise<boolean>;
  /** How long a clip really is, once that is known. Finding out can take long, and `measured` is then called. */
  exactLengthOf(file: string, measured: () => void): number | undefined;
  /** What the stage can fetch a font by. */
  fontId(file: string): string;
  /** The stage could not play this file. */
  reportFailure(file: string, failure: StageFailure): Verdict;
  /** It has played to its end with no break, so its earlier failures no longer count. */
  playedThrough(file: string): void;
}
