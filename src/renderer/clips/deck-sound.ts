import type { ClipItem } from '../../core/stage/messages';
import type { Speakers } from '../speakers';

/** Keeps a media element on the device, and at the volume, that its item calls for. */
export class DeckSound {
  /** Resolves when the element is on the device last asked for, or will not go there. */
  routed = Promise.resolve();
  /** Until then, even a deck that has stopped must leave a lost device: Chromium shares one stream among all. */
  readonly release: () => void;
  private device = '';

  constructor(
    private readonly media: HTMLMediaElement,
    private item: ClipItem,
    private readonly speakers: Speakers,
  ) {
    this.release = speakers.onRouting(() => this.follow(this.item));
    this.follow(item);
  }

  follow(item: ClipItem): void {
    const { media, speakers } = this;
    const { device, isMuted } = speakers.routeOf((this.item = item));
    media.volume = isMuted ? 0 : item.gain * speakers.gain;
    if (device === this.device) return;
    this.device = device;
    this.routed = this.routed.then(() => media.setSinkId(device)).catch(() => undefined);
  }
}
