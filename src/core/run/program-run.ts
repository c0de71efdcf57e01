import type { Cancel } from '../clock';
import type { Card } from '../load/card';
import { Mailbox } from '../mailbox';
import type { Place } from '../problem';
import type { CardEffect, DeviceInput, Effect, Input, Program } from '../show/program';
import { registryCsv } from '../show/registry';
import type { ItemReport, PositionReport } from '../stage/messages';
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

  input(input: DeviceInput): void {
    if (input.type !== 'release' && input.type !== 'key') this.mailbox.post(input);
  }

  fromStage(report: ItemReport | PositionReport): void {
    if (report.type !== 'position') this.driver.fromStage(report);
  }

  filePrepared(file: string): void {
    this.driver.preloader.reconsider(file);
  }

  stop(): void {
    for (const cancel of this.timers.values()) cancel();
    this.driver.stop();
    this.host.usePorts({ serial: null, udp: null });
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
        host.send(effect.via, effect.bytes ?? effect.text);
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
