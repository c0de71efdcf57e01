import type { Card } from '../../load/card';
import type { PlaylistShow } from '../../playlist/playlist';
import type { CardEffect, CueReport, Effect, OutsideInput, RunInput } from '../../show/program';
import { DEFAULT_SECTION, registryCsv } from '../../show/registry';
import type { PageReport, VisitorReport } from '../../stage/messages';
import type { Table } from '../../table/table';
import type { Host } from '../host/host';
import { StageDriver } from './stage-driver';

export interface ShowParts {
  card: Card;
  show: PlaylistShow | Table;
  host: Host;
  performForCard: (effect: CardEffect) => void;
}

export type OutwardEffect = Exclude<Effect, { type: 'timer' | 'cancel' }>;

/** Carries out all that a playlist or table asks for, but its timers. */
export class ShowEffects {
  readonly driver: StageDriver;

  constructor(
    private readonly parts: ShowParts,
    report: (report: CueReport) => void,
  ) {
    this.driver = new StageDriver(parts.card, parts.host, report);
  }

  /** Lets the pages hear it. Gives what it is to the program, if anything. */
  hear(input: RunInput): OutsideInput | VisitorReport | undefined {
    if (input.type === 'page-word') return this.hearPage(input);
    if (input.type === 'release' || input.type === 'key') return undefined;
    this.driver.pages.offer(input);
    return input;
  }

  private hearPage(report: PageReport): OutsideInput | undefined {
    const { show, host } = this.parts;
    const word = this.driver.pages.hear(report, show.kind === 'table' ? show.section : DEFAULT_SECTION);
    // Only now, since other programs may want the ports that no page listens to.
    if (word?.type === 'listen')
      host.usePorts({
        serial: host.hasSerialPort ? show.portSetup.serial : show.ports.serial,
        udp: show.portSetup.udp,
      });
    return word?.type === 'send' ? { type: 'page', text: word.text } : undefined;
  }

  stop(): void {
    this.driver.stop();
    this.parts.host.usePorts({ serial: null, udp: null });
  }

  perform(effect: OutwardEffect): void {
    const { host, performForCard } = this.parts;
    switch (effect.type) {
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
        performForCard(effect);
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
}
