import { Steering } from '../../core/sync/steering';

/** Looks that come closer together than this tell nothing new. */
const LOOK_EVERY_MS = 80;

/** Keeps a media element where the group's clock would have it. It leaves alone one that has no set time. */
export class DeckPace {
  private steering: Steering | undefined;
  private last = { at: -Infinity, time: NaN };

  constructor(private readonly media: HTMLMediaElement) {}

  get isHurrying(): boolean {
    return this.steering?.isHurrying ?? false;
  }

  get isTooFar(): boolean {
    return this.steering?.isTooFar ?? false;
  }

  /** Before it first plays, so that its sound is resampled from the start. */
  begin(joinsLate: boolean): void {
    this.steering = new Steering(joinsLate);
    this.media.preservesPitch = false;
    this.media.playbackRate = this.steering.rate;
  }

  /** A script's own speed holds for a clip that is not steered. Gives the one in use. */
  follow(speed: number): number {
    if (!this.steering && this.media.playbackRate !== speed)
      Object.assign(this.media, { preservesPitch: true, playbackRate: speed });
    return this.steering ? 1 : speed;
  }

  take(aheadMs: number, isHeard: boolean): void {
    const { media, last } = this;
    const [at, time] = [performance.now(), media.currentTime];
    if (at < last.at + LOOK_EVERY_MS) return;
    this.last = { at, time };
    // Until its clock runs, a rate would only overshoot.
    if (!(time > last.time)) return;
    if (!this.steering) this.begin(false);
    this.steering?.take(aheadMs, isHeard);
    media.playbackRate = this.steering?.rate ?? 1;
  }
}
