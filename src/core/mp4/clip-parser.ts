import { closeGap } from './close-gap';
import { SegmentReader } from './segment-reader';
import { readFragment, splitInit, type Fragment, type Track } from './segments';

const NO_LENGTH_SECONDS = 0.001;

/** Turns the bytes of one clip, as they arrive, into fragments. */
export class ClipParser {
  private readonly segments = new SegmentReader();
  private tracks: Track[] | undefined;
  private frameSeconds = 0;
  private decodedTo = Infinity;

  get hasSound(): boolean {
    return this.tracks?.some(({ kind }) => kind === 'sound') ?? false;
  }

  get hasSurround(): boolean {
    return this.tracks?.some(({ isSurround }) => isSurround) ?? false;
  }

  /** Whether all of the clip has been pushed. */
  get isWhole(): boolean {
    return this.segments.hasIndex;
  }

  *push(chunk: Uint8Array): Generator<Fragment> {
    this.segments.push(chunk);
    for (let segment = this.segments.take(); segment; segment = this.segments.take()) {
      if (this.tracks) yield this.withLastFrame(this.withNoGap(readFragment(segment, this.tracks)));
      else this.tracks = splitInit(segment);
    }
  }

  private withNoGap(fragment: Fragment): Fragment {
    if (fragment.track.kind !== 'picture') return fragment;
    const gap = fragment.decoded.from - this.decodedTo;
    this.decodedTo = fragment.decoded.to;
    return gap > 0 ? { ...fragment, bytes: closeGap(fragment.bytes, gap) } : fragment;
  }

  /** An old ffmpeg gives no length to a last frame that is alone in its fragment. */
  private withLastFrame(fragment: Fragment): Fragment {
    if (fragment.track.kind !== 'picture') return fragment;
    const seconds = fragment.end - fragment.lastFrameAt;
    if (seconds >= NO_LENGTH_SECONDS) this.frameSeconds = seconds;
    return { ...fragment, end: fragment.lastFrameAt + this.frameSeconds };
  }
}
