import type { ScreenSettings } from '../../core/card/look';
import type { Point, Rotation, Size } from '../../core/media';
import { turned } from '../../core/stage/geometry';
import { unturned } from '../../core/stage/regions';
import { wholeWall, type Wall } from '../../core/stage/wall';
import { centre, element } from '../page/elements';
import { placeAt, type Picture } from './picture-box';

export type PictureHolder = Pick<Display, 'size' | 'hold'>;

/** The screen, and every picture that is on it or waiting. */
export class Display {
  private readonly blackout = element('div', 'blackout');
  private readonly wantsBlack = { card: false, operator: false };
  /** It holds the whole picture, of which a screen in a wall shows one tile. */
  private readonly whole = element('div', 'whole');
  private readonly root = element('div', 'root', element('div', 'curtain'), this.whole, this.blackout);
  rotation: Rotation = 0;
  private wall: Wall | undefined;
  /** Each picture, with how many are holding it. */
  private readonly pictures = new Map<Picture, number>();
  private readonly layOutListeners: (() => void)[] = [];

  constructor(private readonly parent: HTMLElement) {
    this.blackout.hidden = true;
    parent.append(this.root);
    this.layOut();
    new ResizeObserver(() => this.layOut()).observe(parent);
  }

  /** Of the whole picture, in screen pixels, as the visitor sees it. */
  get size(): Size {
    const { width, height } = wholeWall(this.ownSize, this.wall);
    return { width, height };
  }

  /** Of this screen's part of that. */
  get ownSize(): Size {
    return turned(this.panel, this.rotation);
  }

  /** Before turning. A full-screen window with no window manager reaches one row past the screen. */
  get panel(): Size {
    const pixels = (css: number): number => Math.max(1, Math.round(css * devicePixelRatio));
    const { width, height } = this.parent.getBoundingClientRect();
    return { width: pixels(width), height: pixels(height === screen.height + 1 ? screen.height : height) };
  }

  /** Where in the whole picture a point of the panel lies. */
  inPicture(onPanel: Point): Point {
    const [seen, whole] = [unturned(onPanel, this.panel, this.rotation), wholeWall(this.ownSize, this.wall)];
    return { x: seen.x - whole.x, y: seen.y - whole.y };
  }

  /** For what is drawn over the pictures, and belongs to them. */
  append(overlay: HTMLElement): void {
    this.whole.append(overlay);
  }

  /** For what has to be whole on this screen, in a wall too. */
  appendToScreen(overlay: HTMLElement): void {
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
      this.whole.append(picture.box.root);
      this.place(picture);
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
    this.blackOut('card', powerSave);
  }

  blackOut(by: 'card' | 'operator', isBlack: boolean): void {
    this.wantsBlack[by] = isBlack;
    this.blackout.hidden = !Object.values(this.wantsBlack).includes(true);
  }

  arrange(rotation: Rotation, wall: Wall | undefined): void {
    [this.rotation, this.wall] = [rotation, wall];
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

  private place(picture: Picture): void {
    const { panel, size } = this;
    picture.layOut(picture.box.place(size));
    picture.box.waitAt(this.inPicture({ x: panel.width / 2, y: panel.height / 2 }), size);
  }

  private layOut(): void {
    const { panel } = this;
    centre(this.root, panel, panel, this.rotation);
    this.setLength('unit', Math.min(panel.width, panel.height) / 100 / devicePixelRatio);
    const whole = wholeWall(this.ownSize, this.wall);
    placeAt(this.whole, whole);
    this.whole.style.setProperty(
      '--unit',
      `${Math.min(whole.width, whole.height) / 100 / devicePixelRatio}px`,
    );
    for (const picture of this.pictures.keys()) this.place(picture);
    for (const listener of this.layOutListeners) listener();
  }
}
