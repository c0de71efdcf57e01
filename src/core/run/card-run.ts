import type { Card } from '../card/load-card';
import { checkFile, hasMedia } from '../check/check-card';
import { PlaylistProgram } from '../playlist/playlist-program';
import { describePlace } from '../problem';
import type { OutsideInput } from '../program';
import type { Entry } from '../schedule/schedule';
import { Scheduler } from '../schedule/scheduler';
import type { ItemReport } from '../stage/messages';
import { TableProgram } from '../table/table-program';
import type { Host } from './host';
import { ShowRun, type CardEffect } from './show-run';

/** Runs a card: its one show, or whichever its schedule says. The lights outlast a change of show. */
export class CardRun {
  /** The show that is playing. */
  show: Entry['show'] | undefined;
  private run: ShowRun | undefined;
  private scheduler: Scheduler | undefined;
  private lights: number[] = [];

  constructor(
    private readonly card: Card,
    private readonly host: Host,
  ) {}

  start(): void {
    const { show } = this.card;
    if (show?.kind === 'schedule') {
      this.scheduler = new Scheduler(show.entries, this.host.clock, {
        canPlay: (entry) => this.canPlay(entry),
        play: (entry) => {
          this.host.log({ type: 'status', text: `${describePlace(entry.place)} starts ${entry.file}.` });
          this.begin(entry.show);
        },
      });
    } else if (show) this.begin(show);
  }

  input(input: OutsideInput): void {
    this.run?.input(input);
  }

  fromStage(report: ItemReport): void {
    this.run?.fromStage(report);
  }

  /** Brings a stage that has just loaded up to date. */
  refreshStage(): void {
    this.run?.refreshStage();
  }

  /** A file has been converted, and may now be loaded ahead. */
  filePrepared(file: string): void {
    this.run?.armoury.reconsider(file);
  }

  /** Resolves once no file is being looked up. */
  async settled(): Promise<void> {
    for (let work = this.work; work; work = this.work) await work;
  }

  stop(): void {
    this.scheduler?.stop();
    this.run?.stop();
    this.switchLights([]);
  }

  private get work(): Promise<void> | undefined {
    return this.scheduler?.choosing ?? this.run?.lookingUp;
  }

  private async canPlay({ show }: Entry): Promise<boolean> {
    const { card, host } = this;
    if (show.hasOtherEffects || (await hasMedia({ show, media: card.media }))) return true;
    for (const file of show.uses.keys())
      for (const problem of (await checkFile(card, file)).problems) host.log({ type: 'problem', ...problem });
    return false;
  }

  private begin(show: Entry['show']): void {
    const { card, host } = this;
    if (this.run) {
      this.run.stop();
      host.tellStage({ type: 'reset', notice: null });
    }
    const program = show.kind === 'table' ? new TableProgram(show, host) : new PlaylistProgram(show);
    this.show = show;
    this.run = new ShowRun(card, program, host, (effect) => this.perform(effect));
    this.run.input({ type: 'start' });
  }

  private perform(effect: CardEffect): void {
    if (effect.type === 'lights') {
      this.switchLights([...this.lights.filter((light) => !effect.off.includes(light)), ...effect.on]);
    } else {
      this.stop();
      this.start();
    }
  }

  private switchLights(lit: number[]): void {
    const on = [...new Set(lit)].sort((a, b) => a - b);
    if (on.join() === this.lights.join()) return;
    this.lights = on;
    this.host.setLights(on);
    this.host.log({ type: 'lights', on });
  }
}
