import type { Fragment } from '../../core/mp4/segments';
import { TrackBuffer } from './track-buffer';

/** An offset that rounds a first timestamp to just below zero would lose the keyframe. */
const NUDGE_SECONDS = 0.000_015;
const JUST_BEFORE_SECONDS = 0.001;

/** The timeline's picture, and how much of it Chromium holds. Times are in seconds. */
export class PictureTrack {
  private readonly buffer: TrackBuffer;
  private held: { start: number; end: number; bytes: number; frames: number }[] = [];
  private keyframes: number[] = [];

  constructor(source: MediaSource, mime: string) {
    this.buffer = new TrackBuffer(source, mime);
  }

  async append(fragment: Fragment, offset: number): Promise<void> {
    await this.buffer.append(fragment, offset + NUDGE_SECONDS);
    const { start, end, bytes, frames } = fragment;
    this.held.push({ start: start + offset, end: end + offset, bytes: bytes.length, frames });
    this.keyframes.push(...fragment.keyframes.map((time) => time + offset));
  }

  heldAfter(time: number): { bytes: number; frames: number } {
    this.held = this.held.filter(({ end }) => end > time);
    return {
      bytes: this.held.reduce((sum, { bytes }) => sum + bytes, 0),
      frames: this.held.reduce((sum, { start, frames }) => sum + (start > time ? frames : 0), 0),
    };
  }

  /** Stops short of a keyframe, because `remove` runs on to the next one and could take what is playing. */
  async forgetBefore(time: number): Promise<void> {
    const index = this.keyframes.findLastIndex((keyframe) => keyframe <= time);
    const keyframe = this.keyframes[index];
    if (keyframe === undefined || index === 0 || keyframe <= JUST_BEFORE_SECONDS) return;
    this.keyframes = this.keyframes.slice(index);
    await this.buffer.removeBefore(keyframe - JUST_BEFORE_SECONDS);
  }
}
