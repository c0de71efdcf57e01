import type { Size } from '../../core/media';
import { placeVideo } from '../../core/stage/geometry';
import type { VideoItem } from '../../core/stage/messages';
import { centre, element } from '../page/elements';
import { PictureBox, type Picture } from '../pictures/picture-box';
import { subtitlesOf } from './own-subtitles';

/** Where a deck's video stands on the screen, and the subtitles over it. */
export class VideoPicture implements Picture {
  readonly box = new PictureBox();
  private readonly subtitle = element('div', 'subtitle');
  private scale = 1;
  private screen: Size = { width: 1, height: 1 };

  constructor(
    private readonly video: HTMLVideoElement,
    private item: VideoItem,
    readonly dispose: () => void,
  ) {
    subtitlesOf(item);
    this.box.setZone(item);
    this.box.content.append(video, this.subtitle);
    if (item.media.isStream) video.onresize = () => this.layOut(this.screen);
  }

  layOut(screen: Size): void {
    const { media, viewMode, canvas } = this.item;
    this.screen = screen;
    this.subtitle.style.setProperty('--size', String((this.item.subtitleSize ?? 100) / 100));
    const frame = this.box.fit(canvas, screen);
    const { videoWidth: width, videoHeight: height } = this.video;
    const size = media.isStream && width ? { width, height } : media.size;
    centre(this.video, placeVideo(size, viewMode, canvas, screen), frame, media.rotation);
  }

  /** `item` is playing, and is `ms` into its length. `scale` is the visitor's, and 0 hides the subtitles. */
  follow(item: VideoItem, ms: number, scale = 1): void {
    if (scale && scale !== this.scale)
      this.subtitle.style.setProperty('--scale', String((this.scale = scale)));
    if (item !== this.item) {
      this.item = item;
      this.layOut(this.screen);
    }
    const due = subtitlesOf(item).filter(({ startMs, endMs }) => scale && startMs <= ms && ms < endMs);
    const text = due.map((subtitle) => subtitle.text).join('\n');
    if (text !== this.subtitle.textContent)
      this.subtitle.replaceChildren(...(text ? [element('span', '', text)] : []));
  }
}
