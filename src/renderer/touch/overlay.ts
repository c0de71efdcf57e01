import type { Point } from '../../core/media';
import { frameOf, pixelScale } from '../../core/stage/geometry';
import type { TouchLayout } from '../../core/stage/messages';
import { centre, cssLength, element } from '../page/elements';
import { mediaUrl } from '../page/link';
import type { Display } from '../pictures/display';

const HOT_SPOT = 16;

/** Draws rollover pictures and the cursor over the media, at their own size in canvas pixels. */
export class Overlay {
  private readonly frame = element('div', 'frame');
  private readonly root = element('div', 'overlay');
  private layout: TouchLayout | undefined;
  private rollovers = new Map<number, Record<'on' | 'off', HTMLImageElement | undefined>>();
  private cursor: HTMLImageElement | undefined;
  private redraw = (): void => undefined;

  constructor(private readonly display: Display) {
    display.append(this.root);
  }

  /** Every picture of the table is loaded now, so that none is waited for later. */
  load(layout: TouchLayout | undefined): void {
    this.layout = layout;
    this.rollovers = new Map();
    this.frame.replaceChildren();
    this.root.replaceChildren(this.frame);
    for (const [index, { rollover }] of layout?.regions.entries() ?? []) {
      if (rollover)
        this.rollovers.set(index, {
          on: this.image(rollover.on, this.frame),
          off: this.image(rollover.off, this.frame),
        });
    }
    this.cursor = this.image(layout?.cursor, this.root);
  }

  /** `cursor` is in screen pixels. */
  draw(active: number[], hovered: number[], cursor: Point | undefined): void {
    this.redraw = () => this.draw(active, hovered, cursor);
    document.body.classList.toggle('with-arrow', cursor !== undefined && !this.cursor);
    if (!this.layout) return;
    const { canvas, grid, regions } = this.layout;
    const screen = this.display.size;
    const [frame, scale] = [frameOf(canvas, screen), pixelScale(canvas, screen)];
    centre(this.frame, frame, screen);
    /** `anchor` is the pixel of the picture that goes to `at`. */
    const place = (
      image: HTMLImageElement | undefined,
      at: Point | undefined,
      anchor: Point | 'centre',
    ): void => {
      if (!image) return;
      const { naturalWidth: width, naturalHeight: height } = image;
      image.hidden = !at || !width;
      if (!at) return;
      const { x, y } = anchor === 'centre' ? { x: width / 2, y: height / 2 } : anchor;
      Object.assign(image.style, {
        left: cssLength(at.x - x * scale.x),
        top: cssLength(at.y - y * scale.y),
        width: cssLength(width * scale.x),
        height: cssLength(height * scale.y),
      });
    };
    for (const [index, pictures] of this.rollovers) {
      const region = regions[index];
      if (!region) continue;
      const { x, y } = region.rollover?.origin ?? region.shape;
      const at = { x: (x * frame.width) / grid.width, y: (y * frame.height) / grid.height };
      const shown = active.includes(index) ? (hovered.includes(index) ? 'on' : 'off') : undefined;
      for (const side of ['on', 'off'] as const)
        place(
          pictures[side],
          side === shown ? at : undefined,
          'radius' in region.shape && !region.rollover?.isFromCorner ? 'centre' : { x: 0, y: 0 },
        );
    }
    place(this.cursor, cursor, this.layout.pointer?.hotSpot ?? { x: HOT_SPOT, y: HOT_SPOT });
  }

  private image(id: string | null | undefined, parent: HTMLElement): HTMLImageElement | undefined {
    if (!id) return undefined;
    const image = Object.assign(element('img', 'placed'), {
      src: mediaUrl(id),
      hidden: true,
      decoding: 'sync',
    });
    image.onload = () => this.redraw();
    parent.append(image);
    return image;
  }
}
