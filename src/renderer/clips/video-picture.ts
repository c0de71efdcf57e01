import type { Size } from '../../core/media';
import { placeVideo } from '../../core/stage/geometry';
import type { VideoItem } from '../../core/stage/messages';
import { centre, element } from '../elements';
import { Layer, type Picture } from '../layer';
import type { Span } from './timeline';

const SAME_FRAME_SECONDS = 0.002;

/** Where a deck's video stands on the screen, and the subtitles over it. */
export class VideoPicture implements Picture {
  readonly layer = new Layer();
  private readonly subtitle = element('div', 'subtitle');
  private screen: Size = { width: 1, height: 1 };
  private held: Layer | undefined;
  private awaited: Span | undefined;

  constructor(
    private readonly video: HTMLVideoElement,
    private item: VideoItem,
    readonly dispose: () => void,
  ) {
    this.layer.content.append(video, this.subtitle);
  }

  layOut(screen: Size): void {
    this.screen = screen;
    this.place(this.layer, this.video, this.item);
  }

  /**
   * A change of shape cannot be timed to a frame: the page is laid out on one thread and video is shown
   * on another. So a copy of the last frame covers the video while its shape changes.
   */
  prepareSeam(from: Span, to: Span): void {
    const next = to.item;
    if (next.kind !== 'video' || to === this.awaited || this.shapeOf(next) === this.shapeOf(this.item))
      return;
    this.awaited = to;
    const onFrame: VideoFrameRequestCallback = (_, { mediaTime }) => {
      if (this.awaited !== to) return;
      if (mediaTime > to.start - SAME_FRAME_SECONDS) {
        this.settleOn(next);
        return;
      }
      if (mediaTime > from.lastFrameAt - SAME_FRAME_SECONDS && !this.held) this.holdFrameFor(next);
      this.video.requestVideoFrameCallback(onFrame);
    };
    this.video.requestVideoFrameCallback(onFrame);
  }

  /** Takes the shape of the clip that is now playing. */
  settleOn(item: VideoItem): void {
    this.awaited = undefined;
    this.held?.root.remove();
    this.held = undefined;
    this.item = item;
    this.place(this.layer, this.video, item);
  }

  showSubtitles(item: VideoItem, ms: number): void {
    const due = item.subtitles.filter(({ startMs, endMs }) => startMs <= ms && ms < endMs);
    const text = due.map((subtitle) => subtitle.text).join('\n');
    if (text !== this.subtitle.textContent)
      this.subtitle.replaceChildren(...(text ? [element('span', '', text)] : []));
  }

  private holdFrameFor(next: VideoItem): void {
    const copy = element('canvas', 'placed');
    [copy.width, copy.height] = [this.video.videoWidth, this.video.videoHeight];
    copy.getContext('2d', { alpha: false })?.drawImage(this.video, 0, 0, copy.width, copy.height);
    this.held = new Layer();
    this.held.content.append(copy);
    this.place(this.held, copy, this.item);
    this.layer.root.append(this.held.root);
    this.item = next;
    this.place(this.layer, this.video, next);
  }

  private place(layer: Layer, target: HTMLElement, { media, viewMode, canvas }: VideoItem): void {
    const frame = layer.fit(canvas, this.screen);
    centre(target, placeVideo(media.size, viewMode, canvas, this.screen), frame, media.rotation);
  }

  private shapeOf({ media, viewMode, canvas }: VideoItem): string {
    const { width, height } = placeVideo(media.size, viewMode, canvas, this.screen);
    return JSON.stringify([Math.round(width), Math.round(height), media.rotation, canvas]);
  }
}
