import type { Cancel } from '../clock';
import { Mailbox } from '../mailbox';
import type { Place } from '../problem';
import type { Effect, Input, Program, RunInput } from '../show/program';
import type { ItemReport, PositionReport } from '../stage/messages';
import type { Run } from './host/run';
import { programOf } from './staging/programs';
import { ShowEffects, type ShowParts } from './staging/show-effects';

/** Runs a playlist or a table by itself. Its program hears from the stage when each thing starts and ends. */
export class ProgramRun implements Run {
  readonly script = undefined;
  private readonly program: Program;
  private readonly effects: ShowEffects;
  private readonly timers = new Map<string, Cancel>();
  private readonly mailbox = new Mailbox<Input>((input) => {
    if (!this.effects.driver.isStopped) for (const effect of this.program.handle(input)) this.perform(effect);
  });

  constructor(private readonly parts: ShowParts) {
    this.program = programOf(parts, { now: () => parts.host.clock.now(), isLed: () => false });
    this.effects = new ShowEffects(parts, (report) => this.mailbox.post(report));
  }

  get places(): Place[] {
    return this.program.places;
  }

  get lookingUp(): Promise<void> | undefined {
    return this.effects.driver.lookingUp;
  }

  start(from: Place[]): void {
    this.mailbox.post({ type: 'start', from });
  }

  input(given: RunInput): void {
    const input = this.effects.hear(given);
    if (input) this.mailbox.post(input);
  }

  fromStage(report: ItemReport | PositionReport): void {
    const { driver } = this.effects;
    if (report.type !== 'position') {
      driver.fromStage(report);
      return;
    }
    const of = driver.cueOf(report.item);
    if (of !== undefined) this.mailbox.post({ type: 'position', of, ms: report.ms });
  }

  filePrepared(file: string): void {
    this.effects.driver.preloader.reconsider(file);
  }

  stop(): void {
    for (const cancel of this.timers.values()) cancel();
    this.effects.stop();
  }

  private perform(effect: Effect): void {
    if (effect.type !== 'timer' && effect.type !== 'cancel') {
      this.effects.perform(effect);
      return;
    }
    const { name } = effect;
    this.timers.get(name)?.();
    if (effect.type === 'timer')
      this.timers.set(
        name,
        this.parts.host.clock.after(effect.ms, () => this.mailbox.post({ type: 'timer', name })),
      );
  }
}
