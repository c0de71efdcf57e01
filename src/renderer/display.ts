import type { Screen } from '../core/card/look';
import type { Rotation, Size } from '../core/media';
import { turned } from '../core/stage/geometry';
import { centre, element } from './elements';
import type { Picture } from './layer';
import { plainPicture } from './plain-pictures';

/** The stack of pictures. The old one goes only once the new one covers it, so no gap can show. */
export class Display {
  private readonly blackout = element('div', 'blackout');
  private readonly root = element('div', 'root', this.blackout);
  private readonly pictures = new Set<Picture>();
  private showing: Picture;
  private finishEntrance: (() => void) | undefined;
  private rotation: Rotation = 0;

  constructor(private readonly parent: HTMLElement) {
    this.blackout.hidden = true;
    parent.append(this.root);
    this.showing = plainPicture('screen');
    this.add(this.showing);
    this.showing.layer.state = 'showing';
    this.layOut();
    new ResizeObserver(() => this.layOut()).observe(parent);
  }

  /** In screen pixels, as the visitor sees it. */
  get size(): Size {
    return turned(this.panel, this.rotation);
  }

  /** Puts a picture in place, unseen, to wait for its turn. */
  add(picture: Picture): void {
    if (this.pictures.has(picture)) return;
    this.pictures.add(picture);
    this.root.append(picture.layer.root);
    picture.layOut(this.size);
  }

  /** Drops a picture, unless it is the one on the screen: that stays until another is presented. */
  discard(picture: Picture): void {
    this.finishEntranceOf(picture);
    if (picture === this.showing || !this.pictures.delete(picture)) return;
    picture.layer.root.remove();
    picture.dispose();
  }

  /** Resolves when the transition is over. */
  async present(picture: Picture, transition = 0): Promise<void> {
    this.finishEntrance?.();
    this.add(picture);
    const animations = picture.layer.enter(transition);
    const finish = (): void => {
      this.finishEntrance = undefined;
      for (const animation of animations) animation.finish();
      const old = this.showing;
      this.showing = picture;
      picture.layer.state = 'showing';
      this.discard(old);
    };
    picture.layer.state = 'entering';
    this.finishEntrance = finish;
    if (animations.length) await Promise.allSettled(animations.map(({ finished }) => finished));
    if (this.finishEntrance === finish) finish();
  }

  setScreen({ background, powerSave }: Screen): void {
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

  private finishEntranceOf(picture: Picture): void {
    if (picture.layer.state === 'entering') this.finishEntrance?.();
  }

  /** A full-screen window with no window manager reaches one row past the screen. */
  private get panel(): Size {
    const pixels = (css: number): number => Math.max(1, Math.round(css * devicePixelRatio));
    const { width, height } = this.parent.getBoundingClientRect();
    return { width: pixels(width), height: pixels(height === screen.height + 1 ? screen.height : height) };
  }

  private layOut(): void {
    centre(this.root, this.panel, this.panel, this.rotation);
    for (const picture of this.pictures) picture.layOut(this.size);
  }
}
