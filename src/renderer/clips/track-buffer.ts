import type { Bytes } from '../../core/mp4/segment-reader';
import type { Fragment, Track } from '../../core/mp4/segments';

/** Chromium refused data. That ends the MediaSource, not just the clip. */
export class BrokenTimeline extends Error {}

/** A SourceBuffer whose operations can be awaited. Callers run one at a time. */
export class TrackBuffer {
  private readonly buffer: SourceBuffer;
  private track: Track | undefined;

  constructor(
    source: MediaSource,
    private mime: string,
  ) {
    this.buffer = source.addSourceBuffer(mime);
  }

  async declare(track: Track): Promise<void> {
    if (track === this.track) return;
    if (track.mime !== this.mime) this.buffer.changeType(track.mime);
    [this.track, this.mime] = [track, track.mime];
    await this.appendBytes(track.init);
  }

  /** Appends a fragment moved by `offset`, keeping what falls from `from` to `to`. All in seconds. */
  async append({ track, bytes }: Fragment, offset: number, from = 0, to = Infinity): Promise<void> {
    await this.declare(track);
    if (this.buffer.timestampOffset !== offset) this.buffer.timestampOffset = offset;
    this.buffer.appendWindowEnd = Infinity;
    this.buffer.appendWindowStart = from;
    this.buffer.appendWindowEnd = to;
    await this.appendBytes(bytes);
  }

  removeBefore(time: number): Promise<void> {
    return this.update(() => this.buffer.remove(0, time));
  }

  private appendBytes(bytes: Bytes): Promise<void> {
    return this.update(() => this.buffer.appendBuffer(bytes));
  }

  private update(operation: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.buffer.onerror = () => reject(new BrokenTimeline('its data was refused by the decoder'));
      this.buffer.onupdateend = () => resolve();
      operation();
    });
  }
}
