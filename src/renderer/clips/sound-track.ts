import { SOUND_MIME, type Fragment } from '../../core/mp4/segments';
import { silentFragment } from './clip-stream';
import { TrackBuffer } from './track-buffer';

// The timeline counts in samples of sound. Chromium's clock does too, so a seam that falls
// between two samples would move the sound against the picture a little on every loop.
const SAMPLES_A_SECOND = 48_000;
export const toSamples = (seconds: number): number => Math.round(seconds * SAMPLES_A_SECOND);
export const toSeconds = (samples: number): number => samples / SAMPLES_A_SECOND;

/** The timeline's sound: unbroken, and cut or filled to the sample. */
export class SoundTrack {
  readonly buffer: TrackBuffer;
  end = 0;
  /** Sound before this is cut away. Moved only at a join, since each cut rounds. */
  private floor = 0;

  constructor(
    source: MediaSource,
    private readonly isSurround: boolean,
  ) {
    this.buffer = new TrackBuffer(source, SOUND_MIME);
  }

  beginClip(): void {
    this.floor = this.end;
  }

  /** Appends a fragment moved by `shift`, up to `limit`. */
  async append(fragment: Fragment, shift: number, limit = Infinity): Promise<void> {
    const end = Math.min(limit, toSamples(fragment.end) + shift);
    await this.fillTo(Math.min(limit, toSamples(fragment.start) + shift));
    if (end <= this.end) return;
    if (this.isSurround && !this.end) await this.buffer.declare((await silentFragment(true)).track);
    await this.buffer.append(fragment, toSeconds(shift), toSeconds(this.floor), toSeconds(limit));
    this.end = end;
  }

  async fillTo(time: number): Promise<void> {
    while (this.end < time) {
      const silence = await silentFragment(this.isSurround);
      const shift = this.end - toSamples(silence.start);
      const end = Math.min(time, toSamples(silence.end) + shift);
      await this.buffer.append(silence, toSeconds(shift), 0, toSeconds(time));
      this.end = this.floor = end;
    }
  }
}
