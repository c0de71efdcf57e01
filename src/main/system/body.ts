/** What a request for media is answered with. */
export type Body = { mime: string } & (
  | { path: string }
  | { bytes: Uint8Array }
  | { stream: ReadableStream<Uint8Array>; contentRange?: string | null }
);
