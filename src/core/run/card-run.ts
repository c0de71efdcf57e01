import type { Card } from '../card/load-card';
import { DEFAULT_SCREEN, type Screen } from '../card/look';
import type { Canvas } from '../card/video-mode';
import { checkFile, placeOf } from '../check/check-card';
import type { Cancel, Clock } from '../clock';
import type { Log } from '../events';
import { problemAt } from '../problem';
import type { Cue, Effect, Input, Program } from '../program';
import { registryLines, type Registry } from '../registry';
import type { Item, ItemReport, ToStage } from '../stage/messages';
import { CueSheet } from './cue-sheet';
import { itemFor } from './items';

/** What a card runs on: the real player or the simulator. */
export interface Host {
  clock: Clock;
  log: Log;
  registry: Registry;
  defaultCanvas: Canvas;
  nextItemId(): number;
  tellStage(message: ToStage): void;
  setLights(on: number[]): void;
}

/** Feeds a program its inputs, one at a time, and carries out its effects. */
export class CardRun {
  private readonly sheet = new CueSheet();
  private readonly mailbox: Input[] = [];
  private handling = false;
  private stopped = false;
  private lookingUp: Promise<void> | undefined;
  private cancelTimer: Cancel | undefined;
  private lights: number[] = [];
  private screen: Screen = DEFAULT_SCREEN;

  constructor(
    private readonly card: Card,
    private readonly program: Program,
    private readonly host: Host,
  ) {}

  input(input: Input): void {
    this.mailbox.push(input);
    if (this.handling) return;
    this.handling = true;
    try {
      for (let next = this.mailbox.shift(); next && !this.stopped; next = this.mailbox.shift()) {
        for (const effect of this.program.handle(next)) this.perform(effect);
      }
    } finally {
      this.handling = false;
    }
  }

  fromStage(report: ItemReport): void {
    const slot = this.sheet.withItem(report.item);
    if (!slot) return;
    const { id, content, announce } = slot.cue;
    if (report.type === 'started') {
      if (announce && !slot.started && 'file' in content) this.host.log({ type: 'play', file: content.file });
      slot.started = true;
    } else if (report.type === 'failed') {
      if ('file' in content) {
        const finding = this.card.media.reportFailure(content.file, report.reason);
        this.host.log({ type: 'problem', ...problemAt(placeOf(this.card, content.file), finding) });
      }
      slot.item = null;
      this.publish();
    } else this.input({ type: report.type, cue: id });
  }

  /** Brings a stage that has just loaded up to date. */
  refreshStage(): void {
    this.host.tellStage({ type: 'screen', ...this.screen });
    this.publish();
  }

  /** Resolves once no file is being looked up. */
  async settled(): Promise<void> {
    while (this.lookingUp) await this.lookingUp;
  }

  stop(): void {
    this.stopped = true;
    this.cancelTimer?.();
    this.switchLights([]);
  }

  private perform(effect: Effect): void {
    switch (effect.type) {
      case 'play':
        this.sheet.moveTo([effect.cue, ...effect.forecast]);
        this.publish();
        break;
      case 'timer':
        this.cancelTimer?.();
        this.cancelTimer = this.host.clock.after(effect.ms, () => this.input({ type: 'timer' }));
        break;
      case 'lights':
        this.switchLights([...this.lights.filter((light) => !effect.off.includes(light)), ...effect.on]);
        break;
      case 'screen':
        this.screen = { ...this.screen, ...effect.change };
        this.host.tellStage({ type: 'screen', ...this.screen });
        break;
      case 'problem':
        this.host.log({ type: 'problem', ...effect.problem });
        break;
      default:
        this.host.log(effect);
    }
  }

  private switchLights(lit: number[]): void {
    const on = [...new Set(lit)].sort((a, b) => a - b);
    if (on.join() === this.lights.join()) return;
    this.lights = on;
    this.host.setLights(on);
    this.host.log({ type: 'lights', on });
  }

  /** Tells the stage what is known, and looks up the next cue that is not. */
  private publish(): void {
    const { current } = this.sheet;
    if (this.stopped || !current) return;
    if (current.item) this.host.tellStage({ type: 'plan', ...this.sheet.plan() });
    else if (current.item === null) this.input({ type: 'failed', cue: current.cue.id });

    const slot = this.sheet.firstUnknown;
    if (!slot || this.lookingUp) return;
    this.lookingUp = this.lookUp(slot.cue).then((item) => {
      slot.item = item;
      this.lookingUp = undefined;
      this.publish();
    });
  }

  private async lookUp(cue: Cue): Promise<Item | null> {
    const { content } = cue;
    const { host } = this;
    const id = host.nextItemId();
    if (!('file' in content)) {
      return itemFor(id, cue, registryLines(host.registry, content.registrySection), host.defaultCanvas);
    }
    const checked = await checkFile(this.card, content.file);
    if (!this.stopped) for (const problem of checked.problems) host.log({ type: 'problem', ...problem });
    return itemFor(id, cue, checked, host.defaultCanvas);
  }
}
