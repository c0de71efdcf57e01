import type { Size } from '../../core/media';
import { placeStill } from '../../core/stage/geometry';
import type { Controls } from '../../core/stage/layers';
import type { StillItem, TextItem } from '../../core/stage/messages';
import { centre, element } from '../page/elements';
import { mediaUrl } from '../page/link';
import { PictureBox, type Picture } from './picture-box';
import { counterChart, noticePicture, plainPicture } from './plain-pictures';
import type { StillAnswer, StillRequest } from './still-worker';
import { TextPages } from './text-pages';

export interface Turn {
  item: number;
  controls(): Controls | undefined;
}

/** What a web page has beyond a picture. It is used once, and may fail at any time. */
export interface Running {
  readonly hasFailed: boolean;
  onFailure: ((reason: string) => void) | undefined;
  takeTurn(turn: Turn): void;
  /** The controls or the operator's volume have changed. */
  follow(): void;
}

export interface LoadingPicture extends Picture {
  readonly ready: Promise<void>;
  readonly running?: Running;
}

class Still implements LoadingPicture {
  readonly box = new PictureBox();
  readonly ready: Promise<void>;
  private readonly surface = element('canvas', 'filling');
  private worker: Worker | undefined;
  private drawnFor = '';
  private settle!: (failure?: string) => void;

  constructor(private readonly item: StillItem) {
    this.box.content.append(this.surface);
    this.ready = new Promise((resolve, reject) => {
      this.settle = (failure) => (failure === undefined ? resolve() : reject(new Error(failure)));
    });
  }

  layOut(screen: Size): void {
    const { canvas, imageMode, media, focus } = this.item;
    this.box.fit(canvas, screen);
    if (this.drawnFor === JSON.stringify(screen)) return;
    this.drawnFor = JSON.stringify(screen);

    // A worker for each drawing: ending it frees the file and the full-size picture at once.
    this.worker?.terminate();
    const worker = (this.worker = new Worker('still-worker.js'));
    worker.onerror = () => this.settle('the picture decoder did not start');
    worker.onmessage = ({ data }: MessageEvent<StillAnswer>) => {
      worker.terminate();
      if ('bitmap' in data) this.show(data.bitmap);
      this.settle('failure' in data ? data.failure : undefined);
    };
    worker.postMessage({
      url: mediaUrl(media.id),
      mode: imageMode,
      canvas,
      screen,
      focus,
    } satisfies StillRequest);
  }

  dispose(): void {
    this.worker?.terminate();
    this.surface.width = this.surface.height = 0;
  }

  /** Copied, not transferred: a `bitmaprenderer` canvas keeps its memory until it is collected. */
  private show(bitmap: ImageBitmap): void {
    this.surface.width = bitmap.width;
    this.surface.height = bitmap.height;
    this.surface.getContext('2d')?.drawImage(bitmap, 0, 0);
    bitmap.close();
  }
}

/** A GIF or WebP that moves has to stay an image element. So does an SVG, which there can run no script and fetch nothing. */
class MovingStill implements LoadingPicture {
  readonly box = new PictureBox();
  readonly ready: Promise<void>;
  private readonly image = element('img', 'placed');
  private screen: Size | undefined;

  constructor(private readonly item: StillItem) {
    this.box.content.append(this.image);
    this.image.src = mediaUrl(item.media.id);
    this.ready = this.image.decode().then(() => this.screen && this.layOut(this.screen));
  }

  layOut(screen: Size): void {
    this.screen = screen;
    const { canvas, imageMode } = this.item;
    const frame = this.box.fit(canvas, screen);
    centre(this.image, placeStill(this.item.media.size, imageMode, canvas, screen), frame);
  }

  dispose(): void {
    this.image.removeAttribute('src');
  }
}

function textPicture(item: TextItem): LoadingPicture {
  const { form, lines } = item;
  if (!form) return new TextPages(item);
  const picture =
    form === 'counters'
      ? counterChart(item)
      : form === 'plain'
        ? plainPicture('screen')
        : noticePicture({ title: lines.join(' '), lines: [] });
  return { ...picture, ready: Promise.resolve() };
}

export function loadPicture(item: StillItem | TextItem): LoadingPicture {
  const picture =
    item.kind === 'text' ? textPicture(item) : new (item.media.animated ? MovingStill : Still)(item);
  picture.box.setZone(item);
  return picture;
}
