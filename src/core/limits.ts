const MEGABYTE = 1024 * 1024;

/** Each is far above real use. `docs/cards.md` states them. */
export const LIMITS = {
  textFileBytes: 4 * MEGABYTE,
  tableBytes: 32 * MEGABYTE,
  unpackedWorkbookBytes: 128 * MEGABYTE,
  tableRows: 250_000,
  tableColumns: 1000,
  parallelTables: 4,
  scheduleEntries: 10_000,
  stillBytes: 512 * MEGABYTE,
  stillPixels: 250_000_000,
  stillSide: 32_767,
  pdfPages: 2000,
  /** Of a HEIC or TIFF, which is decoded in less memory than Chromium has. */
  decodedPixels: 110_000_000,
  streamPartBytes: 256 * MEGABYTE,
  /** Of one serial line or datagram. */
  messageBytes: 4096,
  sameMessagesASecond: 120,
  playlistDepth: 16,
  zones: 32,
  feedBytes: 2 * MEGABYTE,
  /** Of a feed, a ticker's file or a text zone. */
  strings: 200,
  stringLength: 4096,
  pageBytes: 64 * MEGABYTE,
  pageMemoryBytes: 1024 * MEGABYTE,
  pageMessagesASecond: 200,
  /** A page may not add a counter to a section that has this many. */
  pageCounters: 1000,
  /** Lines that a playlist may run without any time passing, before it is made to rest. */
  linesWithoutTime: 100_000,
} as const;

/** Of a limit, or of what is held against one. */
export function describeBytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toFixed(1))} MB`;
}

/** `docs/scripts.md` states them. */
export const SCRIPT_LIMITS = {
  fileBytes: 8 * MEGABYTE,
  /** Words, numbers and signs in a script with its libraries. */
  tokens: 2_000_000,
  libraries: 64,
  nesting: 200,
  callDepth: 10_000,
  variables: 200_000,
  stringBytes: 4 * MEGABYTE,
  arrayItems: 1_000_000,
  byteArrayBytes: 16 * MEGABYTE,
  memoryBytes: 128 * MEGABYTE,
  evalBytes: MEGABYTE / 4,
  queuedEvents: 10_000,
  openObjects: 256,
  /** Players and widgets, of those. */
  stageObjects: 32,
  touchRegions: 1000,
  timecodes: 1000,
  registryBytes: MEGABYTE,
  xmlElements: 200_000,
  patternBytes: 4096,
  /** The steps of a pattern, times the bytes that it is tried on. */
  patternWork: 200_000_000,
  patternSeconds: 5,
  /** Of TCP, and of HTTP to each server. */
  connections: 64,
  /** Of a request to a script's server, and of what waits to go out on a TCP connection. */
  bodyBytes: MEGABYTE,
  uploadBytes: 16 * MEGABYTE,
  downloadBytes: 4096 * MEGABYTE,
  /** What a script may write in `simulate`. */
  scratchBytes: 64 * MEGABYTE,
} as const;
