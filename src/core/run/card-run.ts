import { checkFile, isPlayable } from '../check/check-card';
import type { Card, LoneShow } from '../load/card';
import { describePlace, type Place } from '../problem';
import { OFF, type ScheduleEntry } from '../schedule/schedule';
import { Scheduler } from '../schedule/scheduler';
import type { CardEffect, RunInput } from '../show/program';
import type { ItemReport, PositionReport } from '../stage/messages';
import { GroupRun } from './group/group-run';
import type { Host } from './host/host';
import type { Run, ScriptControl } from './host/run';
import { ProgramRun } from './program-run';
import { ScriptRun } from './scripts/script-run';

/** Runs a card: its one show, or whichever its schedule says. The lights outlast a change of show. */
export class CardRun implements Run {
  /** The show that is playing. */
  show: LoneShow | undefined;
  private run: Run | undefined;
  private scheduler: Scheduler<ScheduleEntry<LoneShow>> | undefined;
  private lights: number[] = [];

  constructor(
    private readonly card: Card,
    private readonly host: Host,
  ) {}

  get script(): ScriptControl | undefined {
    return this.run?.script;
  }

  get places(): Place[] {
    return this.run?.places ?? [];
  }

  get lookingUp(): Promise<void> | undefined {
    return this.scheduler?.choosing ?? this.run?.lookingUp;
  }

  /** `from` holds for the first show alone. */
  start(from: Place[] = []): void {
    const unused = [...from];
    const { show } = this.card;
    if (show?.kind === 'schedule') {
      this.scheduler = new Scheduler(show.entries, this.host.clock, {
        looksAgain: this.host.filesMayChange,
        canPlay: (entry) => this.canPlay(entry),
        play: (entry) => {
          const text = `${describePlace(entry.place)} starts ${entry.file}.`;
          this.host.log(entry.file === OFF ? { type: 'off' } : { type: 'status', text });
          this.begin(entry.show, unused.splice(0));
        },
      });
    } else if (show) this.begin(show, from);
  }

  input(input: RunInput): void {
    this.run?.input(input);
  }

  fromStage(report: ItemReport | PositionReport): void {
    this.run?.fromStage(report);
  }

  filePrepared(file: string): void {
    this.run?.filePrepared(file);
  }

  /** Resolves once no file is being looked up. */
  async settled(): Promise<void> {
    for (let work = this.lookingUp; work; work = this.lookingUp) await work;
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

  private async canPlay({ show, file: name }: ScheduleEntry<LoneShow>): Promise<boolean> {
    const { card, host } = this;
    if (name === OFF || (await isPlayable({ show, media: card.media }))) return true;
    for (const file of show.uses.keys())
      for (const problem of (await checkFile(card, file)).problems) host.log({ type: 'problem', ...problem });
    return false;
  }

  private begin(show: LoneShow, from: Place[]): void {
    const { card, host } = this;
    if (this.run) {
      this.run.stop();
      host.tellStage({ type: 'reset', notice: null });
    }
    const perform = (effect: CardEffect): void => this.perform(effect);
    this.show = show;
    if (show.kind === 'script') this.run = new ScriptRun(card, show, host, perform);
    else {
      const parts = { card, show, host, performForCard: perform };
      const run = (this.run = host.seat ? new GroupRun(parts, host.seat) : new ProgramRun(parts));
      run.start(from);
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
