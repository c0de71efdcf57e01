import { DEFAULT_SCREEN } from '../core/card/look';
import type { FromStage, ToStage } from '../core/stage/messages';
import type { ControlsView } from '../core/stage/visitor-controls';
import { Deck } from './clips/deck';
import { Layers } from './layers/layers';
import { Pool } from './layers/pool';
import { AlignmentPattern } from './operator/alignment-pattern';
import { BannerStrip } from './operator/banner-strip';
import { OperatorScreen } from './operator/operator-screen';
import { Display } from './pictures/display';
import { noticePicture, plainPicture } from './pictures/plain-pictures';
import { loadPicture } from './pictures/stills';
import { Speakers } from './sound/speakers';
import { playTestTone } from './sound/test-tone';
import { TouchSurface } from './touch/touch-surface';
import { ControlBar } from './visitors/control-bar';
import { WebPages } from './web-pages/web-pages';
import { Widgets } from './widgets/widgets';

/** Does what the player says, and tells it what happened. It decides nothing about a card. */
export class Stage {
  readonly speakers: Speakers;
  readonly operator: OperatorScreen;
  private readonly display: Display;
  private readonly pool: Pool;
  private readonly layers: Layers;
  private readonly touch: TouchSurface;
  private readonly banner: BannerStrip;
  private readonly widgets: Widgets;
  private readonly pages: WebPages;
  private readonly controlBar: ControlBar;
  private readonly pattern: AlignmentPattern;
  private awaitsFrame = false;

  constructor(
    parent: HTMLElement,
    private readonly tellPlayer: (message: FromStage) => void,
  ) {
    const display = (this.display = new Display(parent));
    const speakers = (this.speakers = new Speakers(tellPlayer, () => {
      this.pool.reload();
      this.layers.reload();
    }));
    const pool = (this.pool = new Pool(display, speakers, {
      picture: (item) => (item.kind === 'page' ? this.pages.load(item) : loadPicture(item)),
      deck: (item, owner, options) => new Deck(item, owner, options),
    }));
    this.layers = new Layers({
      ...{ display, speakers, pool, tellPlayer },
      plainPicture: () => plainPicture('screen'),
      layerIsUp: (layer) => this.touch.layerIsUp(layer),
    });
    // It hears each press first, so that it knows whether that is part of its gesture.
    this.operator = new OperatorScreen(display, (action) => tellPlayer({ type: 'operator', action }));
    this.touch = new TouchSurface(
      display,
      (touch, isOnButton) => this.operator.heldTouch.passOn(() => tellPlayer(touch), isOnButton),
      () => tellPlayer({ type: 'activity' }),
    );
    this.pages = new WebPages({
      ...{ display, tellPlayer },
      gain: () => speakers.gain,
      pressed: (at, isSure) => {
        this.operator.pressInPage(at, isSure);
        this.touch.pressAt(at);
      },
    });
    this.controlBar = new ControlBar(display, (layer) => this.layers.positionOn(layer), tellPlayer);
    this.banner = new BannerStrip(display);
    this.pattern = new AlignmentPattern(display, () => this.layers.time.now);
    this.widgets = new Widgets(display);
    display.onLayOut(() => tellPlayer({ type: 'size', ...display.size }));
  }

  receive(message: ToStage): void {
    switch (message.type) {
      case 'plan':
        this.layers.follow(message.layer, message);
        break;
      case 'controls':
        this.layers.setControls(message.layer, message);
        break;
      case 'blank':
        this.layers.blank(message.layer);
        break;
      case 'held':
        this.layers.hold(message.layer, message.item, message.depth);
        break;
      case 'notice':
        this.layers.showNotice(noticePicture(message.notice));
        break;
      case 'widget':
        this.widgets.set(message.id, message.widget);
        break;
      case 'visitor-controls':
        this.showControls(message.view);
        break;
      case 'to-page':
        this.pages.tell(message);
        break;
      case 'logo':
        this.display.setScreen(DEFAULT_SCREEN);
        void this.layers.showLogo(loadPicture(message.item));
        break;
      case 'preload':
        this.pool.preload(message.items);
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
        this.display.blackOut('operator', message.isBlack ?? false);
        this.display.arrange(message.rotation, message.wall);
        this.layers.notify();
        break;
      case 'time':
        this.layers.time.take(message.ms);
        break;
      case 'pattern':
        this.pattern.show(message.pattern);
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
        this.operator.pressAt(message);
        this.touch.pressAt(message);
        this.pages.tapAt(message);
        break;
      case 'operator':
        this.operator.show(message.view);
        this.pages.setCovered(message.view !== null);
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

  private showControls(view: ControlsView | null): void {
    this.controlBar.show(view);
    this.touch.hasControls = view !== null;
  }

  private answerPing(): void {
    this.tellPlayer({ type: 'alive', hasDrawn: !this.awaitsFrame || document.hidden });
    if (!this.awaitsFrame) requestAnimationFrame(() => (this.awaitsFrame = false));
    this.awaitsFrame = true;
  }

  private reset({ notice, keepsPicture = false }: Extract<ToStage, { type: 'reset' }>): void {
    this.layers.endShow(this.widgets.retire(), keepsPicture);
    this.pages.retire();
    this.showControls(null);
    this.pool.clear();
    this.touch.clear();
    if (!notice) return;
    this.display.setScreen(DEFAULT_SCREEN);
    this.layers.showNotice(noticePicture(notice));
  }
}
