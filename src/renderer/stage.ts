import { DEFAULT_SCREEN } from '../core/card/look';
import type { Size } from '../core/media';
import type { FromStage, ItemReport, PositionReport, StillItem, ToStage } from '../core/stage/messages';
import { Channel, type ChannelOwner } from './channel';
import { StartDelay } from './clips/start-delay';
import { Display } from './display';
import { Leftovers } from './leftovers';
import { BannerStrip } from './operator/banner-strip';
import { OperatorScreen } from './operator/operator-screen';
import { noticePicture, plainPicture } from './plain-pictures';
import { Pool } from './pool';
import { Speakers } from './speakers';
import { Stack } from './stack';
import { loadPicture } from './stills';
import { playTestTone } from './test-tone';
import { TouchSurface } from './touch/touch-surface';
import { Widgets } from './widgets/widgets';

/** Does what the player says, and tells it what happened. It decides nothing about a card. */
export class Stage implements ChannelOwner {
  readonly speakers: Speakers;
  readonly startDelay = new StartDelay();
  readonly pool: Pool;
  readonly operator: OperatorScreen;
  private readonly banner: BannerStrip;
  private readonly display: Display;
  private readonly touch: TouchSurface;
  private readonly widgets: Widgets;
  private readonly screenChannel: Channel;
  private readonly channels = new Map<number, Channel>();
  private readonly leftovers = new Leftovers(() =>
    [...this.channels.values()].some(({ isLoading }) => isLoading),
  );
  /** What is under everything is not the show's own. */
  private backdrop: 'own' | 'leftover' | 'logo' = 'own';
  private awaitsFrame = false;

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
    this.screenChannel = this.channel(0);
    void this.screenChannel.stack.present(plainPicture('screen'));
    this.touch = new TouchSurface(this.display, tellPlayer);
    this.operator = new OperatorScreen(this.display, (action) => tellPlayer({ type: 'operator', action }));
    this.banner = new BannerStrip(this.display);
    this.widgets = new Widgets(this.display);
    this.display.onLayOut(() => tellPlayer({ type: 'size', ...this.screen }));
  }

  get screen(): Size {
    return this.display.size;
  }

  receive(message: ToStage): void {
    switch (message.type) {
      case 'plan':
        this.channel(message.channel).follow(message);
        if (message.channel === 0) this.revealRegions();
        break;
      case 'controls':
        this.channel(message.channel).setControls(message);
        break;
      case 'blank':
        this.leftovers.blankSoon(this.channel(message.channel).stack.prepareToBlank());
        break;
      case 'widget':
        this.widgets.set(message.id, message.widget);
        break;
      case 'logo':
        void this.showLogo(message.item);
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
        this.widgets.clockOffsetMs = message.clockOffsetMs;
        this.display.rotate(message.rotation);
        this.channels.forEach((channel) => channel.notify());
        break;
      case 'routing':
        this.speakers.route(message);
        break;
      case 'list-outputs':
        void this.speakers.list();
        break;
      case 'test-tone':
        playTestTone(this.speakers.routing.outputs.jack1?.device ?? '', this.speakers.gain);
        break;
      case 'press':
        this.touch.pressAt(message);
        this.operator.pressAt(message);
        break;
      case 'operator':
        this.operator.show(message.view);
        break;
      case 'banner':
        this.banner.show(message.banner);
        break;
      case 'ping':
        this.answerPing();
        break;
      case 'reset':
        this.reset(message);
    }
  }

  report(report: ItemReport | PositionReport): void {
    this.tellPlayer(report);
    if (report.type !== 'started') return;
    const channel = [...this.channels.values()].find(({ item }) => item?.id === report.item);
    if (channel && channel.item?.kind !== 'audio') {
      // The screen's own channel replaces its picture by itself, perhaps with a transition.
      if (channel === this.screenChannel) this.backdrop = 'own';
      this.leftovers.clear();
    }
    if (channel === this.screenChannel) this.revealRegions();
  }

  stuck(): void {
    this.tellPlayer({ type: 'stuck' });
  }

  private answerPing(): void {
    this.tellPlayer({ type: 'alive', hasDrawn: !this.awaitsFrame || document.hidden });
    if (!this.awaitsFrame) requestAnimationFrame(() => (this.awaitsFrame = false));
    this.awaitsFrame = true;
  }

  private channel(number: number): Channel {
    const channel = this.channels.get(number) ?? new Channel(this, new Stack(this.display));
    this.channels.set(number, channel);
    return channel;
  }

  /** Rollover pictures change in the same frame as the picture under them. */
  private revealRegions(): void {
    if (!this.screenChannel.isLoading) this.touch.reveal();
  }

  private reset({ notice, keepsPicture = false }: Extract<ToStage, { type: 'reset' }>): void {
    const removals = [this.widgets.retire(), () => this.clearBackdrop()];
    for (const [number, channel] of this.channels) {
      channel.follow({ items: [], settled: true });
      if (number && this.channels.delete(number)) removals.push(channel.stack.prepareToBlank());
    }
    this.pool.clear();
    this.touch.clear();
    this.leftovers.add(removals, keepsPicture || this.backdrop === 'logo');
    if (this.backdrop === 'own') this.backdrop = 'leftover';
    if (!notice) return;
    this.backdrop = 'own';
    this.leftovers.clear();
    this.display.setScreen(DEFAULT_SCREEN);
    void this.screenChannel.stack.present(noticePicture(notice));
  }

  private clearBackdrop(): void {
    if (this.backdrop !== 'own') void this.screenChannel.stack.present(plainPicture('screen'));
    this.backdrop = 'own';
  }

  private async showLogo(item: StillItem): Promise<void> {
    const picture = loadPicture(item);
    const release = this.display.hold(picture);
    this.leftovers.clear();
    this.display.setScreen(DEFAULT_SCREEN);
    this.backdrop = 'logo';
    this.leftovers.add([() => this.clearBackdrop()], true);
    const isLoaded = await picture.ready.then(
      () => true,
      () => false,
    );
    if (isLoaded && (this.backdrop as Stage['backdrop']) === 'logo')
      await this.screenChannel.stack.present(picture);
    release();
  }
}
