const HEADER_BYTES = 8;
/** Far above a quarter of a second of any video, which is what a fragment holds. */
const LARGEST_BOX = 256 * 1024 * 1024;

export type Bytes = Uint8Array<ArrayBuffer>;

/** Cuts a stream of fragmented MP4 into its init segment and then whole fragments. */
export class SegmentReader {
  /** The box that ffmpeg ends a clip with has arrived. */
  hasIndex = false;
  private chunks: Uint8Array[] = [];
  private length = 0;
  /** How many bytes of whole boxes have been seen of the segment that is coming. */
  private scanned = 0;

  push(chunk: Uint8Array): void {
    this.chunks.push(chunk);
    this.length += chunk.length;
  }

  /** The next whole segment, if it has arrived: the boxes up to a `moov` or an `mdat`. */
  take(): Bytes | undefined {
    while (this.length >= this.scanned + HEADER_BYTES) {
      const header = this.copy(this.scanned, HEADER_BYTES);
      const size = new DataView(header.buffer).getUint32(0);
      if (size < HEADER_BYTES || size > LARGEST_BOX) throw new Error('the converted clip is garbled');
      if (this.length < this.scanned + size) break;
      this.scanned += size;
      const type = String.fromCharCode(...header.subarray(4));
      if (type === 'moov' || type === 'mdat') return this.cut();
      this.hasIndex ||= type === 'mfra';
    }
    return undefined;
  }

  private cut(): Bytes {
    const segment = this.copy(0, this.scanned);
    let skip = this.scanned;
    this.chunks = this.chunks.flatMap((chunk) => {
      const rest = chunk.subarray(Math.max(0, skip));
      skip -= chunk.length;
      return rest.length ? [rest] : [];
    });
    this.length -= this.scanned;
    this.scanned = 0;
    return segment;
  }

  private copy(from: number, count: number): Bytes {
    const bytes = new Uint8Array(count);
    let position = -from;
    for (const chunk of this.chunks) {
      if (position >= count) break;
      bytes.set(chunk.subarray(Math.max(0, -position), count - position), Math.max(0, position));
      position += chunk.length;
    }
    return bytes;
  }
}
