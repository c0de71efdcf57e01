import { DEFAULT_SCREEN } from '../core/card/look';
import type { Size } from '../core/media';
import type { FromStage, IdleNotice, ItemReport, ToStage } from '../core/stage/messages';
import { Channel, type ChannelOwner } from './channel';
import { StartDelay } from './clips/start-delay';
import { Display } from './display';
import { noticePicture, plainPicture } from './plain-pictures';
import { Pool } from './pool';
import { Speakers } from './speakers';
import { TouchSurface } from './touch/touch-surface';

/** How long the picture of a show that is over may wait for the next show to call one. */
const LEFTOVER_MS = 1500;

/** Does what the player says, and tells it what happened. It decides nothing about a card. */
export class Stage implements ChannelOwner {
  readonly speakers: Speakers;
  readonly startDelay = new StartDelay();
  readonly pool: Pool;
  private readonly display: Display;
  private readonly touch: TouchSurface;
  private readonly screenChannel: Channel;
  private readonly channels: Channel[];
  private leftoverTimer: number | undefined;

  constructor(
    parent: HTMLElement,
    private readonly tellPlayer: (message: FromStage) => void,
  ) {
    this.display = new Display(parent);
    this.speakers = new Speakers(tellPlayer, () => {
      this.pool.reload();
      this.channels.forEach((channel) => channel.reload());
    });
    this.pool = new Pool(this.display, this.speakers);
    this.screenChannel = new Channel(this);
    this.channels = [this.screenChannel];
    this.touch = new TouchSurface(this.display, tellPlayer);
  }

  get screen(): Size {
    return this.display.size;
  }

  receive(message: ToStage): void {
    switch (message.type) {
      case 'plan':
        (this.channels[message.channel] ??= new Channel(this)).follow(message);
        if (message.channel === 0) this.revealRegions();
        break;
      case 'arm':
        this.pool.arm(message.items);
        break;
      case 'layout':
        this.touch.setLayout(message);
        break;
      case 'regions':
        this.touch.setRegions(message);
        break;
      case 'screen':
        this.display.setScreen(message);
        break;
      case 'setup':
        this.speakers.gain = message.gain;
        this.display.rotate(message.rotation);
        this.channels.forEach((channel) => channel.notify());
        break;
      case 'routing':
        this.speakers.route(message);
        break;
      case 'list-outputs':
        void this.speakers.list();
        break;
      case 'press':
        this.touch.pressAt(message);
        break;
      case 'reset':
        this.reset(message.notice);
    }
  }

  report(report: ItemReport): void {
    this.tellPlayer(report);
    const { item } = this.screenChannel;
    if (report.type !== 'started' || report.item !== item?.id) return;
    if (item.kind !== 'audio') clearTimeout(this.leftoverTimer);
    this.revealRegions();
  }

  /** Rollover pictures change in the same frame as the picture under them. */
  private revealRegions(): void {
    if (!this.screenChannel.isLoading) this.touch.reveal();
  }

  private reset(notice: IdleNotice | null): void {
    this.channels.forEach((channel) => channel.follow({ items: [], settled: true }));
    this.pool.clear();
    this.touch.clear();
    clearTimeout(this.leftoverTimer);
    if (notice) {
      this.display.setScreen(DEFAULT_SCREEN);
      void this.display.present(noticePicture(notice));
    } else this.clearLeftoverSoon();
  }

  private clearLeftoverSoon(): void {
    this.leftoverTimer = window.setTimeout(() => {
      if (this.screenChannel.isLoading) this.clearLeftoverSoon();
      else void this.display.present(plainPicture('screen'));
    }, LEFTOVER_MS);
  }
}
