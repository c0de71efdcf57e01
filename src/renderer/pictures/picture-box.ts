import { TRANSITION_MS, TRANSITIONS } from '../../core/card/transitions';
import type { Canvas } from '../../core/card/video-mode';
import type { Area, Point, Size } from '../../core/media';
import { frameOf, placeZone, turned, type Zone } from '../../core/stage/geometry';
import { centre, cssLength, element } from '../page/elements';

type BoxState = 'waiting' | 'entering' | 'showing';

/** Above the curtain. The style sheet has the rest of the order. */
export const zIndexOf = (depth: number, isEntering = false): string =>
  String(2 + 2 * depth + Number(isEntering));

export function placeAt(target: HTMLElement, { x, y, width, height }: Area): void {
  Object.assign(target.style, {
    left: cssLength(x),
    top: cssLength(y),
    width: cssLength(width),
    height: cssLength(height),
  });
}

/** One whole picture: the canvas in its background colour, then the media. */
export class PictureBox {
  readonly content = element('div', 'filling');
  private readonly sheet = element('div', 'sheet', this.content);
  private readonly frame = element('div', 'frame', this.sheet);
  readonly root = element('div', 'picture-box waiting', this.frame);
  private zone: Zone | undefined;
  /** A still in the pool may be shown by two of a script's players at once. */
  private readonly viewers = new Map<object, { depth: number; isHidden: boolean }>();

  get state(): BoxState {
    return this.root.classList[1] as BoxState;
  }

  setZone({ zone, isSeeThrough = false }: { zone?: Zone; isSeeThrough?: boolean | undefined }): void {
    this.zone = zone;
    this.sheet.classList.toggle('see-through', isSeeThrough);
  }

  /** Puts it in its zone, if it has one. Gives the size of what it then has for a screen. */
  place(screen: Size): Size {
    if (!this.zone) return screen;
    const area = placeZone(this.zone, screen);
    placeAt(this.root, area);
    return turned({ width: area.width, height: area.height }, this.zone.turn ?? 0);
  }

  /** A video that waits is shrunk to this point, which has to be on this screen for it to be drawn at all. */
  waitAt(point: Point, screen: Size): void {
    const { x = 0, y = 0 } = this.zone ? placeZone(this.zone, screen) : {};
    this.root.style.transformOrigin = `${cssLength(point.x - x)} ${cssLength(point.y - y)}`;
  }

  beginEntrance(depth: number): void {
    this.become('entering', depth);
  }

  /** With no depth, it keeps the one that it has. */
  show(viewer: object, depth: number | undefined, isHidden: boolean): void {
    this.viewers.set(viewer, { depth: depth ?? this.viewers.get(viewer)?.depth ?? 0, isHidden });
    this.follow();
  }

  withdraw(viewer: object): void {
    this.viewers.delete(viewer);
    this.follow();
  }

  /** Gives the size of the canvas on this screen. */
  fit(canvas: Canvas, screen: Size): Size {
    const frame = frameOf(canvas, screen);
    const turn = this.zone?.turn ?? 0;
    centre(this.frame, turned(frame, turn), turned(screen, turn), turn);
    return frame;
  }

  enter(transition: number, ms = TRANSITION_MS): Animation[] {
    const keyframes = TRANSITIONS[transition];
    if (!keyframes) return [];
    const animations = [this.sheet.animate(keyframes.sheet, ms)];
    if (keyframes.picture) animations.push(this.content.animate(keyframes.picture, ms));
    return animations;
  }

  private follow(): void {
    const depths = [...this.viewers.values()].flatMap(({ depth, isHidden }) => (isHidden ? [] : depth));
    this.become(depths.length ? 'showing' : 'waiting', Math.max(...depths));
  }

  private become(state: BoxState, depth: number): void {
    this.root.className = `picture-box ${state}`;
    this.root.style.zIndex = state === 'waiting' ? '' : zIndexOf(depth, state === 'entering');
  }
}

/** Something that can be the picture on the screen. */
export interface Picture {
  readonly box: PictureBox;
  /** How long it stays behind the curtain once it has been disposed of. */
  readonly lingerMs?: number;
  layOut(screen: Size): void;
  dispose(): void;
}
