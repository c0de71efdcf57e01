import type { Card } from '../card/load-card';
import { checkFile, hasMedia } from '../check/check-card';
import { PlaylistProgram } from '../playlist/playlist-program';
import { describePlace, type Place } from '../problem';
import type { DeviceInput } from '../program';
import type { Entry } from '../schedule/schedule';
import { Scheduler } from '../schedule/scheduler';
import { ScriptRun } from '../script/player/script-run';
import type { Script } from '../script/script';
import type { ItemReport, PositionReport } from '../stage/messages';
import { TableProgram } from '../table/table-program';
import type { Host } from './host';
import { ShowRun, type CardEffect } from './show-run';

type Played = Entry['show'] | Script;

/** Runs a card: its one show, or whichever its schedule says. The lights outlast a change of show. */
export class CardRun {
  /** The show that is playing. */
  show: Played | undefined;
  private run: ShowRun | ScriptRun | undefined;
  private scheduler: Scheduler | undefined;
  private lights: number[] = [];

  constructor(
    private readonly card: Card,
    private readonly host: Host,
  ) {}

  get script(): ScriptRun | undefined {
    return this.run instanceof ScriptRun ? this.run : undefined;
  }

  /** Where its table or playlist has got to. */
  get places(): Place[] {
    return this.run instanceof ShowRun ? (this.run.program.places ?? []) : [];
  }

  /** `from` holds for the first show alone. */
  start(from: Place[] = []): void {
    const unused = [...from];
    const { show } = this.card;
    if (show?.kind === 'schedule') {
      this.scheduler = new Scheduler(show.entries, this.host.clock, {
        canPlay: (entry) => this.canPlay(entry),
        play: (entry) => {
          this.host.log({ type: 'status', text: `${describePlace(entry.place)} starts ${entry.file}.` });
          this.begin(entry.show, unused.splice(0));
        },
      });
    } else if (show) this.begin(show, from);
  }

  input(input: DeviceInput): void {
    const { run } = this;
    if (run instanceof ScriptRun) run.input(input);
    else if (input.type !== 'release' && input.type !== 'key') run?.input(input);
  }

  fromStage(report: ItemReport | PositionReport): void {
    if (report.type === 'position') this.script?.fromStage(report);
    else this.run?.fromStage(report);
  }

  /** Brings a stage that has just loaded up to date. */
  refreshStage(): void {
    this.run?.refreshStage();
  }

  /** A file has been converted, and may now be loaded ahead. */
  filePrepared(file: string): void {
    this.run?.filePrepared(file);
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

  restart(): void {
    this.stop();
    this.start();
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

  private begin(show: Played, from: Place[]): void {
    const { card, host } = this;
    if (this.run) {
      this.run.stop();
      host.tellStage({ type: 'reset', notice: null });
    }
    const perform = (effect: CardEffect): void => this.perform(effect);
    this.show = show;
    if (show.kind === 'script') this.run = new ScriptRun(card, show, host, perform);
    else {
      const program = show.kind === 'table' ? new TableProgram(show, host) : new PlaylistProgram(show);
      const run = (this.run = new ShowRun(card, program, host, perform));
      run.input({ type: 'start', from });
    }
  }

  private perform(effect: CardEffect): void {
    if (effect.type === 'lights') {
      this.switchLights([...this.lights.filter((light) => !effect.off.includes(light)), ...effect.on]);
    } else this.restart();
  }

  private switchLights(lit: number[]): void {
    const on = [...new Set(lit)].sort((a, b) => a - b);
    if (on.join() === this.lights.join()) return;
    this.lights = on;
    this.host.setLights(on);
    this.host.log({ type: 'lights', on });
  }
}
