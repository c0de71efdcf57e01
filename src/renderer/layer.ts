import type { Canvas } from '../core/card/video-mode';
import type { Size } from '../core/media';
import { frameOf } from '../core/stage/geometry';
import { TRANSITION_MS, TRANSITIONS } from '../core/stage/transitions';
import { centre, element } from './elements';

type LayerState = 'waiting' | 'entering' | 'showing';

/** One whole picture: the canvas in its background colour, then the media. */
export class Layer {
  readonly content = element('div', 'filling');
  private readonly sheet = element('div', 'sheet', this.content);
  private readonly frame = element('div', 'frame', this.sheet);
  readonly root = element('div', 'layer waiting', this.frame);

  get state(): LayerState {
    return this.root.classList[1] as LayerState;
  }

  set state(state: LayerState) {
    this.root.className = `layer ${state}`;
  }

  /** Gives the size of the canvas on this screen. */
  fit(canvas: Canvas, screen: Size): Size {
    const frame = frameOf(canvas, screen);
    centre(this.frame, frame, screen);
    return frame;
  }

  enter(transition: number): Animation[] {
    const keyframes = TRANSITIONS[transition];
    if (!keyframes) return [];
    const animations = [this.sheet.animate(keyframes.sheet, TRANSITION_MS)];
    if (keyframes.picture) animations.push(this.content.animate(keyframes.picture, TRANSITION_MS));
    return animations;
  }
}

/** Something that can be the picture on the screen. */
export interface Picture {
  readonly layer: Layer;
  layOut(screen: Size): void;
  dispose(): void;
}
