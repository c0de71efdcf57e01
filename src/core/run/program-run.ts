import type { Cancel } from '../clock';
import type { Card } from '../load/card';
import { Mailbox } from '../mailbox';
import type { PlaylistShow } from '../playlist/playlist';
import type { Place } from '../problem';
import type { CardEffect, Effect, Input, Program, RunInput } from '../show/program';
import { DEFAULT_SECTION, registryCsv } from '../show/registry';
import type { ItemReport, PageReport, PositionReport } from '../stage/messages';
import type { Table } from '../table/table';
import type { Host } from './host/host';
import type { Run } from './host/run';
import { StageDriver } from './staging/stage-driver';

/** Runs a playlist or a table: feeds its program one input at a time, and carries out the effects. */
export class ProgramRun implements Run {
  readonly script = undefined;
  private readonly driver: StageDriver;
  private readonly timers = new Map<string, Cancel>();
  private readonly mailbox = new Mailbox<Input>((input) => {
    if (!this.driver.isStopped) for (const effect of this.program.handle(input)) this.perform(effect);
  });

  constructor(
    card: Card,
    private readonly show: PlaylistShow | Table,
    private readonly program: Program,
    private readonly host: Host,
    private readonly performForCard: (effect: CardEffect) => void,
  ) {
    this.driver = new StageDriver(card, host, (report) => this.mailbox.post(report));
  }

  get places(): Place[] {
    return this.program.places;
  }

  get lookingUp(): Promise<void> | undefined {
    return this.driver.lookingUp;
  }

  start(from: Place[]): void {
    this.mailbox.post({ type: 'start', from });
  }

  input(input: RunInput): void {
    const { pages } = this.driver;
    if (input.type === 'page-word') this.hearPage(input);
    else if (input.type !== 'release' && input.type !== 'key') {
      pages.offer(input);
      this.mailbox.post(input);
    }
  }

  fromStage(report: ItemReport | PositionReport): void {
    if (report.type !== 'position') {
      this.driver.fromStage(report);
      return;
    }
    const of = this.driver.cueOf(report.item);
    if (of !== undefined) this.mailbox.post({ type: 'position', of, ms: report.ms });
  }

  filePrepared(file: string): void {
    this.driver.preloader.reconsider(file);
  }

  stop(): void {
    for (const cancel of this.timers.values()) cancel();
    this.driver.stop();
    this.host.usePorts({ serial: null, udp: null });
  }

  private hearPage(report: PageReport): void {
    const { show, host } = this;
    const word = this.driver.pages.hear(report, show.kind === 'table' ? show.section : DEFAULT_SECTION);
    if (word?.type === 'send') this.mailbox.post({ type: 'page', text: word.text });
    // Only now, since other programs may want the ports that no page listens to.
    if (word?.type === 'listen')
      host.usePorts({
        serial: host.hasSerialPort ? show.portSetup.serial : show.ports.serial,
        udp: show.portSetup.udp,
      });
  }

  private perform(effect: Effect): void {
    const { host } = this;
    switch (effect.type) {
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
        host.send(effect);
        host.log({ type: 'send', via: effect.via, text: effect.text });
        break;
      case 'lights':
      case 'restart':
        this.performForCard(effect);
        break;
      case 'problem':
        host.log({ type: 'problem', ...effect.problem });
        break;
      case 'print':
      case 'debug':
        host.log(effect);
        break;
      default:
        this.driver.perform(effect);
    }
  }

  private setTimer(effect: Extract<Effect, { type: 'timer' | 'cancel' }>): void {
    const { name } = effect;
    this.timers.get(name)?.();
    if (effect.type === 'timer')
      this.timers.set(
        name,
        this.host.clock.after(effect.ms, () => this.mailbox.post({ type: 'timer', name })),
      );
  }
}
