/** Bytes that can be read from any place. Whoever is given it closes it. */
export interface ServedFile {
  size: number;
  /** Gives at least one byte from a `position` before its end, or throws. */
  read(position: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** What a request for media is answered with. */
export type Body = {
  mime: string;
  /** Of a clip whose beginning is left out: the time of its first frame, on the clip's own clock. */
  clipStart?: number | undefined;
} & (
  | { path: string }
  | { file: ServedFile }
  | { bytes: Uint8Array }
  | { stream: ReadableStream<Uint8Array>; contentRange?: string | null }
);

/** What the stage may add to a media id. */
export interface MediaWish {
  range?: string | null;
  /** Seconds of a clip that it has no use for. */
  from?: number;
  /** A film's own text track, as JSON, in place of the film. */
  wantsSubtitles?: boolean;
}

const breaks = new WeakSet<object>();

/** Marks what a body breaks off with. Electron throws that at the whole process if the stage has stopped listening. */
export function asBreakOfBody(thrown: unknown): unknown {
  if (thrown instanceof Error) breaks.add(thrown);
  return thrown;
}

export const isBreakOfBody = (thrown: unknown): boolean => thrown instanceof Error && breaks.has(thrown);
