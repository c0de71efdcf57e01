import { hasMovingPicture } from '../../core/media-kinds';
import type { Controls } from '../../core/stage/layers';
import type { ClipItem } from '../../core/stage/messages';
import type { Speakers } from '../sound/speakers';
import { Balance } from './balance';

/** Not 0, at which Chromium leaves the sound device, and with it the clip's clock. */
const HUSHED = 0.0001;

/** Keeps a media element on the device, and at the volume, that its item calls for. */
export class DeckSound {
  /** Resolves when the element is on the device last asked for, or will not go there. */
  routed = Promise.resolve();
  isHushed = false;
  private readonly stopFollowing: () => void;
  private balance: Balance | undefined;
  private device = '';

  constructor(
    private readonly media: HTMLMediaElement,
    private item: ClipItem,
    private readonly speakers: Speakers,
    private readonly controls: () => Controls | undefined,
  ) {
    this.stopFollowing = speakers.onRouting(() => this.follow());
    this.follow(item);
  }

  get isHeard(): boolean {
    const { media, item } = this;
    return media.volume > 0 && !(hasMovingPicture(item) && item.media.isSilent);
  }

  /** Until then, even a deck that has stopped must leave a lost device: Chromium shares one stream among all. */
  release(): void {
    this.stopFollowing();
    this.balance?.close();
  }

  follow(item = this.item): void {
    const { media, speakers } = this;
    const { device, isMuted } = speakers.routeOf((this.item = item));
    const { gain = 1, balance = null } = this.controls() ?? {};
    media.volume = isMuted ? 0 : item.gain * gain * speakers.gain * (this.isHushed ? HUSHED : 1);
    if (balance) this.balance ??= new Balance(media, device);
    this.balance?.set(balance);
    if (device === this.device) return;
    this.device = device;
    this.routed = this.routed.then(() => media.setSinkId(device)).catch(() => undefined);
  }
}
