import type { Clock } from '../../clock';
import { problemAt, wholeFile } from '../../problem';
import type { ScriptMode } from '../language/dialect';
import type { Halt } from '../machine/machine';
import { Rest, type Answer, type Result, type Takeover } from '../machine/native';
import type { Source } from '../machine/routine';
import type { CallPlayer, ScriptLaunch, ToScript } from '../runtime/link';
import type { Pace } from '../runtime/pace';
import { ScriptRuntime } from '../runtime/runtime';
import { crashOf } from '../values/errors';
import { BUILT_INS } from './built-ins';
import { CompiledScript, type ReadSource, type ScriptFacts } from './compiled-script';
import { Debugger } from './debugger';

export interface SessionOwner {
  clock: Clock;
  pace: Pace;
  callPlayer: CallPlayer;
  /** Lets messages in. A simulation needs none, as its time does not pass by itself. */
  nextTurn?(): Promise<unknown>;
}

export type Stop = Halt | { why: 'interrupt' };

/** Runs one script from launch to end: its waits, its breaths and its stops. */
export class Session {
  /** Resolves when it next waits for time to pass, or for a command. */
  work: Promise<void> | undefined;
  private endWork: (() => void) | undefined;
  private runtime: ScriptRuntime | undefined;
  /** Ends the wait that it is in, if that is over. */
  private check: (() => void) | undefined;
  private readonly commands: string[] = [];
  private paced = { steps: 0, calls: 0 };
  private isInterrupted = false;
  private isClosed = false;

  constructor(
    private readonly owner: SessionOwner,
    private compiled?: CompiledScript,
  ) {}

  /** Ahead of the launch. */
  async compile(source: Source, mode: ScriptMode, read: ReadSource): Promise<ScriptFacts> {
    return (this.compiled = await CompiledScript.of(source, mode, read)).facts;
  }

  tell(message: ToScript): void {
    if (message.type === 'launch') this.launch(message);
    else if (message.type === 'interrupt') this.isInterrupted = true;
    else if (message.type === 'where') this.runtime?.system.setPlace(this.runtime.place);
    else if (message.type === 'command') this.commands.push(message.line);
    else this.runtime?.hear(message.input);
    this.check?.();
  }

  close(): void {
    this.isClosed = true;
    for (const resource of this.runtime?.resources ?? []) resource.forget();
    this.check?.();
  }

  private launch(launch: ScriptLaunch): void {
    const { clock, callPlayer } = this.owner;
    const runtime = (this.runtime = new ScriptRuntime(launch, BUILT_INS, clock, callPlayer, () =>
      this.check?.(),
    ));
    this.beginWork();
    void this.run(runtime)
      .catch((thrown: unknown) =>
        runtime.system.setState({ is: 'broken', problems: [problemAt(runtime.place, crashOf(thrown))] }),
      )
      .finally(() => this.stopWork());
  }

  private async run(runtime: ScriptRuntime): Promise<void> {
    const { launch, machine, system } = runtime;
    const source = launch.source ?? { file: 'prompt.brs', text: '' };
    const read: ReadSource = (path) => runtime.card.reading.source(path);
    const { program, facts } = (await this.compiled?.isOf(source, launch.mode, read))
      ? (this.compiled as CompiledScript)
      : await CompiledScript.of(source, launch.mode, read);
    const { routine } = program;
    this.compiled = undefined;
    if (facts.errors.length) {
      system.setState({ is: 'broken', problems: facts.errors });
      return;
    }
    runtime.noteSources(program);
    machine.enter(routine, [], routine.unit.shared);
    const prompt = new Debugger(runtime, (isStepping) => this.drive(runtime, isStepping));
    let stop: Stop = launch.source ? await this.drive(runtime) : { why: 'interrupt' };
    while (stop.why !== 'end' && stop.why !== 'done') {
      if (stop.why === 'error') {
        const problem = stop.error.toProblem(wholeFile(source.file));
        system.report(problem);
        system.showProblem(problem);
      }
      stop = await prompt.takeCommands(stop, () => this.nextCommand());
    }
    system.setState({ is: 'ended' });
  }

  private async nextCommand(): Promise<string> {
    await this.sleep(Infinity, () => this.commands.length > 0);
    this.isInterrupted = false;
    return this.commands.shift() ?? 'exit';
  }

  /** Runs the machine until it stops, then lets the player have all that it has made. */
  private async drive(runtime: ScriptRuntime, isStepping = false): Promise<Stop> {
    const { machine } = runtime;
    let stop: Stop | undefined;
    while (!stop) {
      const pending = machine.frame.pending?.answer;
      if (this.isClosed) return { why: 'end' };
      if (this.isInterrupted) stop = { why: 'interrupt' };
      else if (pending) {
        stop = await this.await(runtime, pending);
        if (isStepping && machine.isAtStatement) stop ??= { why: 'step' };
      } else stop = machine.run(isStepping);
      if (stop?.why === 'breath') await this.breathe(runtime);
      if (stop?.why === 'breath' || stop?.why === 'call') stop = undefined;
    }
    runtime.console.flush();
    // At the end nothing is destroyed, so that what is on the screen stays.
    if (stop.why !== 'end') machine.heap.sweep();
    await runtime.doDeferred();
    await runtime.card.flush();
    return stop;
  }

  private async await(runtime: ScriptRuntime, answer: Answer): Promise<Halt | undefined> {
    const { machine, clock } = runtime;
    machine.heap.sweep();
    if (!(answer instanceof Rest)) {
      const read = await (answer as Promise<Result | Takeover | Rest>).then(
        (result) => () => result,
        (thrown: unknown) => (): never => {
          throw thrown;
        },
      );
      return this.isClosed ? { why: 'end' } : machine.settle(read);
    }
    answer.endsAt ??= clock.now() + answer.ms;
    await runtime.doDeferred();
    if (runtime.card.hasUnwritten) await runtime.card.flush();
    this.owner.pace.rested();
    await this.sleep(answer.endsAt - clock.now(), () => this.isInterrupted || answer.isOver());
    return this.isInterrupted || this.isClosed ? undefined : machine.settle(answer.read);
  }

  private async breathe(runtime: ScriptRuntime): Promise<void> {
    const { machine } = runtime;
    machine.heap.sweep();
    await runtime.doDeferred();
    await runtime.card.flush();
    const ms = this.owner.pace.restMs(machine.steps - this.paced.steps, runtime.calls - this.paced.calls);
    this.paced = { steps: machine.steps, calls: runtime.calls };
    await (ms ? this.sleep(ms, () => this.isInterrupted) : this.owner.nextTurn?.());
  }

  private sleep(ms: number, isOver: () => boolean): Promise<void> | undefined {
    if (this.isClosed || isOver()) return undefined;
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel?.();
        this.check = undefined;
        this.beginWork();
        resolve();
      };
      const cancel = ms === Infinity ? undefined : this.owner.clock.after(Math.max(0, ms), wake);
      this.check = () => {
        if (this.isClosed || isOver()) wake();
      };
      this.stopWork();
    });
  }

  private beginWork(): void {
    this.work ??= new Promise((resolve) => (this.endWork = resolve));
  }

  private stopWork(): void {
    this.work = undefined;
    this.endWork?.();
  }
}
