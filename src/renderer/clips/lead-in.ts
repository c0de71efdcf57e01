import { SAME_TIME_SECONDS } from './frame-timing';
import type { StartDelay } from './start-delay';

/** Chromium plays from 0 only if the first frame is less than a second on. */
export const LEAD_IN_SECONDS = 0.8;
/** How far apart in time the ends of two decks are looked at. */
const LOOK_SECONDS = 0.1;
/** More than this cannot be made up exactly. */
const MOST_LATE_SECONDS = 0.2;
/** About what a seek takes. */
const SEEK_SECONDS = 0.05;
const SHORTEST_CORRECTION_SECONDS = 0.1;

/**
 * The silence before a deck's first clip. An element starts some tens of milliseconds after it is told to, so this one
 * starts early, and plays its silence faster or slower until it will end with the clip before it.
 */
export class LeadIn {
  private isUnderWay: (() => boolean) | undefined;
  private isCorrected = false;
  private timers: ReturnType<typeof setTimeout>[] = [];

  constructor(
    private readonly media: HTMLMediaElement,
    private readonly clipStart: number,
    private readonly startDelay: StartDelay,
  ) {}

  get isRolling(): boolean {
    return this.isUnderWay !== undefined;
  }

  /** `secondsLeft` is of the clip before, and undefined while that is not heading for its end. */
  follow(secondsLeft: number | undefined): void {
    const { media, isUnderWay, startDelay } = this;
    const ownLeft = this.clipStart - media.currentTime;
    if (secondsLeft === undefined) this.stop();
    else if (!isUnderWay) {
      const late = ownLeft - secondsLeft;
      if (late > MOST_LATE_SECONDS) this.skip();
      else if (ownLeft > 0 && late + startDelay.usual > -LOOK_SECONDS / 2) this.roll(secondsLeft);
    } else if (!this.isCorrected && isUnderWay()) {
      // The sound that is on its way to the device can no longer be changed.
      const seconds = secondsLeft - startDelay.usual - LOOK_SECONDS;
      this.isCorrected = true;
      if (seconds < SHORTEST_CORRECTION_SECONDS) return;
      // Keeping the pitch would repeat or drop whole blocks. It stays off, as the change back clicks.
      media.preservesPitch = false;
      media.playbackRate = Math.min(2, Math.max(0.5, 1 + (ownLeft - secondsLeft) / seconds));
      this.timers.push(setTimeout(() => (media.playbackRate = 1), seconds * 1000));
    }
  }

  /** The deck's turn has come, perhaps sooner than was foreseen. */
  end(): void {
    this.forgetTimers();
    const { paused, currentTime } = this.media;
    if (paused || this.clipStart - currentTime > this.startDelay.usual + MOST_LATE_SECONDS) this.skip();
  }

  stop(): void {
    this.forgetTimers();
    if (this.isUnderWay) this.media.pause();
    [this.isUnderWay, this.isCorrected] = [undefined, false];
  }

  private roll(secondsLeft: number): void {
    this.isUnderWay = this.startDelay.watch(this.media);
    this.media.play().catch(() => undefined);
    // If its turn is late, it waits, or its first frames would pass unseen.
    this.timers.push(setTimeout(() => this.stop(), secondsLeft * 1000));
  }

  private skip(): void {
    if (this.clipStart - this.media.currentTime > SEEK_SECONDS)
      this.media.currentTime = this.clipStart + SAME_TIME_SECONDS;
  }

  private forgetTimers(): void {
    for (const timer of this.timers.splice(0)) clearTimeout(timer);
    this.media.playbackRate = 1;
  }
}
