import type { PictureHolder } from './display';
import type { Picture } from './picture-box';

/** The picture of one layer, or of the background. The old one goes only once the new one covers it, so no gap can show. */
export class PictureSwap {
  /** Of the next picture. */
  depth = 0;
  private isHidden = false;
  private showing: { picture: Picture; release: () => void } | undefined;
  private entering: { picture: Picture; finish: () => void } | undefined;

  constructor(private readonly display: PictureHolder) {}

  /** Resolves when the transition is over. The picture is held until another is presented. */
  async present(picture: Picture, transition = 0, transitionMs?: number): Promise<void> {
    this.entering?.finish();
    const release = this.display.hold(picture);
    const animations = picture.box.enter(transition, transitionMs);
    const finish = (): void => {
      this.entering = undefined;
      for (const animation of animations) animation.finish();
      this.blank();
      this.showing = { picture, release };
      picture.box.show(this, this.depth, this.isHidden);
    };
    if (!this.isHidden) picture.box.beginEntrance(this.depth);
    this.entering = { picture, finish };
    if (animations.length) await Promise.allSettled(animations.map(({ finished }) => finished));
    if ((this.entering as PictureSwap['entering'])?.finish === finish) finish();
  }

  /** It goes up at once, loaded or not, as there is nothing yet for it to spoil. */
  put(picture: Picture, depth: number): void {
    this.blank();
    this.showing = { picture, release: this.display.hold(picture) };
    picture.box.show(this, depth, this.isHidden);
  }

  finishEntranceOf(picture: Picture): void {
    if (this.entering?.picture === picture) this.entering.finish();
  }

  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    this.showing?.picture.box.show(this, undefined, isHidden);
  }

  /** Gives what takes its present picture away, which does nothing once another has been presented. */
  prepareToBlank(): () => void {
    this.entering?.finish();
    const { showing } = this;
    return () => {
      if (showing === this.showing && !this.entering) this.blank();
    };
  }

  private blank(): void {
    this.showing?.picture.box.withdraw(this);
    this.showing?.release();
    this.showing = undefined;
  }
}
