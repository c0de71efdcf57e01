import type { ScreenSettings } from '../../core/card/look';
import type { Rotation, Size } from '../../core/media';
import { turned } from '../../core/stage/geometry';
import { centre, element } from '../page/elements';
import type { Picture } from './picture-box';

export type PictureHolder = Pick<Display, 'size' | 'hold'>;

/** The screen, and every picture that is on it or waiting. */
export class Display {
  private readonly blackout = element('div', 'blackout');
  private readonly root = element('div', 'root', element('div', 'curtain'), this.blackout);
  rotation: Rotation = 0;
  /** Each picture, with how many are holding it. */
  private readonly pictures = new Map<Picture, number>();
  private readonly layOutListeners: (() => void)[] = [];

  constructor(private readonly parent: HTMLElement) {
    this.blackout.hidden = true;
    parent.append(this.root);
    this.layOut();
    new ResizeObserver(() => this.layOut()).observe(parent);
  }

  /** In screen pixels, as the visitor sees it. */
  get size(): Size {
    return turned(this.panel, this.rotation);
  }

  /** Before turning. A full-screen window with no window manager reaches one row past the screen. */
  get panel(): Size {
    const pixels = (css: number): number => Math.max(1, Math.round(css * devicePixelRatio));
    const { width, height } = this.parent.getBoundingClientRect();
    return { width: pixels(width), height: pixels(height === screen.height + 1 ? screen.height : height) };
  }

  /** For what is drawn over the pictures, and turns with them. */
  append(overlay: HTMLElement): void {
    this.root.append(overlay);
  }

  /** For the style sheet, in CSS pixels. */
  setLength(name: 'unit' | 'ticker' | 'controls', length: number): void {
    this.root.style.setProperty(`--${name}`, `${length}px`);
  }

  onLayOut(listener: () => void): void {
    this.layOutListeners.push(listener);
  }

  /** Puts a picture in place, unseen, to wait for its turn. It is disposed of when its last holder lets go. */
  hold(picture: Picture): () => void {
    const holders = this.pictures.get(picture) ?? 0;
    this.pictures.set(picture, holders + 1);
    if (!holders) {
      this.root.append(picture.box.root);
      picture.layOut(picture.box.place(this.size));
    }
    let isHeld = true;
    return () => {
      if (isHeld) this.letGo(picture);
      isHeld = false;
    };
  }

  setScreen({ background, powerSave }: ScreenSettings): void {
    const [red, green, blue, alpha] = background;
    // Mixed with black here, so that the sheet stays opaque and hides the picture under it.
    const opaque = [red, green, blue].map((part) => Math.round((part * alpha) / 255));
    this.root.style.setProperty('--background', `rgb(${opaque.join(' ')})`);
    this.blackout.hidden = !powerSave;
  }

  rotate(rotation: Rotation): void {
    this.rotation = rotation;
    this.layOut();
  }

  private letGo(picture: Picture): void {
    const holders = (this.pictures.get(picture) ?? 1) - 1;
    this.pictures.set(picture, holders);
    if (holders) return;
    this.pictures.delete(picture);
    if (picture.lingerMs) setTimeout(() => picture.box.root.remove(), picture.lingerMs);
    else picture.box.root.remove();
    picture.dispose();
  }

  private layOut(): void {
    const { panel } = this;
    centre(this.root, panel, panel, this.rotation);
    this.setLength('unit', Math.min(panel.width, panel.height) / 100 / devicePixelRatio);
    for (const picture of this.pictures.keys()) picture.layOut(picture.box.place(this.size));
    for (const listener of this.layOutListeners) listener();
  }
}
