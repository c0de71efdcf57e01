import type { Card } from '../card/load-card';
import { DEFAULT_SCREEN } from '../card/look';
import type { Cancel } from '../clock';
import type { Effect, Input, Program } from '../program';
import { registryCsv } from '../registry';
import type { ItemReport, ToStage } from '../stage/messages';
import { Armoury } from './armoury';
import { Channel, type ChannelOwner } from './channel';
import type { Host } from './host';
import { bareLayout, layoutPictures } from './touch-layout';

/** The effects that outlast a show. */
export type CardEffect = Extract<Effect, { type: 'lights' | 'restart' }>;

/** Feeds one program its inputs, one at a time, and carries out its effects. */
export class ShowRun implements ChannelOwner {
  readonly armoury: Armoury;
  isStopped = false;
  private readonly channels = new Map<number, Channel>();
  private readonly mailbox: Input[] = [];
  private readonly timers = new Map<string, Cancel>();
  /** The last message of each kind that holds until the next, for a stage that loads anew. */
  private readonly standing = new Map<string, ToStage>();
  private screen = DEFAULT_SCREEN;
  private findingPictures: Promise<void> | undefined;
  private isHandling = false;

  constructor(
    readonly card: Card,
    readonly program: Program,
    readonly host: Host,
    private readonly performForCard: (effect: CardEffect) => void,
  ) {
    this.armoury = new Armoury(card, host);
    this.setOnStage({ type: 'screen', ...this.screen });
  }

  /** A file that is being looked up, if one is. */
  get lookingUp(): Promise<void> | undefined {
    return (
      [...this.channels.values()].find(({ lookingUp }) => lookingUp !== undefined)?.lookingUp ??
      this.armoury.lookingUp ??
      this.findingPictures
    );
  }

  input(input: Input): void {
    this.mailbox.push(input);
    if (this.isHandling) return;
    this.isHandling = true;
    try {
      for (let next = this.mailbox.shift(); next && !this.isStopped; next = this.mailbox.shift()) {
        for (const effect of this.program.handle(next)) this.perform(effect);
      }
    } finally {
      this.isHandling = false;
    }
  }

  fromStage(report: ItemReport): void {
    for (const channel of this.channels.values()) channel.fromStage(report);
  }

  /** The cue that an item on the stage is for. */
  cueOf(item: number): number | undefined {
    return [...this.channels.values()].flatMap((channel) => channel.cueOf(item) ?? [])[0];
  }

  /** A file has been converted, and may now be loaded ahead. */
  filePrepared(file: string): void {
    this.armoury.reconsider(file);
  }

  refreshStage(): void {
    for (const message of this.standing.values()) this.host.tellStage(message);
    for (const channel of this.channels.values()) channel.publish();
    this.armoury.refresh();
  }

  stop(): void {
    this.isStopped = true;
    for (const cancel of this.timers.values()) cancel();
    for (const channel of this.channels.values()) channel.stop();
    this.armoury.arm([]);
    this.host.usePorts({ serial: null, udp: null });
  }

  perform(effect: Effect): void {
    const { host } = this;
    switch (effect.type) {
      case 'play':
        this.channel(effect.channel).play(effect);
        break;
      case 'halt':
        this.channel(effect.channel).halt();
        break;
      case 'arm':
        if (host.preloads) this.armoury.arm(effect.choices);
        break;
      case 'layout':
        this.layOut(effect);
        break;
      case 'regions':
        this.setOnStage(effect);
        break;
      case 'controls':
        this.setOnStage(effect, `controls ${effect.channel}`);
        break;
      case 'widget':
        this.setOnStage(effect, `widget ${effect.id}`);
        if (!effect.widget) this.standing.delete(`widget ${effect.id}`);
        break;
      case 'blank':
        host.tellStage(effect);
        break;
      case 'screen':
        this.screen = { ...this.screen, ...effect.change };
        this.setOnStage({ type: 'screen', ...this.screen });
        break;
      case 'timer':
      case 'cancel':
        this.setTimer(effect);
        break;
      case 'count':
        host.log({ type: 'counter', ...host.registry.count(effect.section, effect.key) });
        break;
      case 'erase':
        host.registry.erase(effect.section, effect.key);
        break;
      case 'export':
        host.saveExport(effect.file, registryCsv(host.registry), effect.place);
        break;
      case 'ports':
        host.usePorts(effect);
        break;
      case 'send':
        host.send(effect.via, effect.text);
        host.log(effect);
        break;
      case 'lights':
      case 'restart':
        this.performForCard(effect);
        break;
      case 'problem':
        host.log({ type: 'problem', ...effect.problem });
        break;
      default:
        host.log(effect);
    }
  }

  private channel(number: number): Channel {
    const channel = this.channels.get(number) ?? new Channel(number, this);
    this.channels.set(number, channel);
    return channel;
  }

  private setTimer(effect: Extract<Effect, { type: 'timer' | 'cancel' }>): void {
    const { name } = effect;
    this.timers.get(name)?.();
    if (effect.type === 'timer')
      this.timers.set(
        name,
        this.host.clock.after(effect.ms, () => this.input({ type: 'timer', name })),
      );
  }

  private layOut(effect: Extract<Effect, { type: 'layout' }>): void {
    const bare = bareLayout(effect, this.host.defaultCanvas);
    this.setOnStage({ type: 'layout', ...bare });
    const finding = layoutPictures(effect, this.card).then((pictures) => {
      if (this.findingPictures !== finding) return;
      this.findingPictures = undefined;
      if (!this.isStopped) this.setOnStage({ type: 'layout', ...bare, ...pictures });
    });
    this.findingPictures = finding;
  }

  private setOnStage(message: ToStage, key: string = message.type): void {
    this.standing.set(key, message);
    this.host.tellStage(message);
  }
}
