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
  streamPartBytes: 256 * MEGABYTE,
  /** Of one serial line or datagram. */
  messageBytes: 4096,
  sameMessagesASecond: 120,
  playlistDepth: 16,
  /** Lines that a playlist may run without any time passing, before it is made to rest. */
  linesWithoutTime: 100_000,
} as const;

export function describeBytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toFixed(1))} MB`;
}
