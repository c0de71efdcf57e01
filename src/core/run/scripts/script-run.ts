import { otherLights } from '../../card/values';
import type { Cancel } from '../../clock';
import type { Card } from '../../load/card';
import { problemAt, wholeFile, type Finding, type Place, type Problem } from '../../problem';
import {
  answerCall,
  type ScriptInput,
  type ScriptState,
  type ScriptThread,
  type ServiceCall,
  type Services,
  type SystemService,
} from '../../script/runtime/link';
import type { Script } from '../../script/script';
import { crashOf } from '../../script/values/errors';
import type { CardEffect, RunInput } from '../../show/program';
import type { ItemReport, PositionReport } from '../../stage/messages';
import type { Host } from '../host/host';
import type { Run, ScriptControl } from '../host/run';
import { CardService } from './card-service';
import { eraseWritten, noteWritten, registryService } from './registry-service';
import { ScriptParts } from './script-parts';
import { ScriptStage } from './script-stage';

const RESTART_MS = 10_000;
const LOOK_FOR_CONSOLE_MS = 1000;
/** A script that restarts itself at once must not spin. */
const SHORTEST_RUN_MS = 1000;

/** Runs a script on its thread, answers its calls, and starts it again when it fails unattended. */
export class ScriptRun implements Run, ScriptControl {
  readonly places = [];
  state: ScriptState = { is: 'running' };
  place: Place | undefined;
  private readonly thread: ScriptThread;
  private readonly parts: ScriptParts;
  private readonly services: Services;
  private readonly startedAt: number;
  private madeStage: ScriptStage | undefined;
  private launching: Promise<void> | undefined;
  private cancelRestart: Cancel | undefined;
  private isOver = false;

  constructor(
    private readonly card: Card,
    private readonly show: Script,
    private readonly host: Host,
    private readonly performForCard: (effect: CardEffect) => void,
  ) {
    const report = (finding: Finding): void => this.report(problemAt(wholeFile(this.name), finding));
    const stage = (): ScriptStage => this.stage;
    const files = new CardService(card.files, host.scripts.volume, report);
    this.parts = new ScriptParts(
      {
        ...{ host: host.scripts, card: files, clock: host.clock, log: host.log, report },
        setLights: (on) => performForCard({ type: 'lights', on, off: otherLights(on) }),
      },
      (input) => this.tellScript(input),
    );
    this.services = {
      files,
      registry: registryService(host.registry, report, (...name) =>
        noteWritten(host.scripts.memory, ...name),
      ),
      system: this.systemService(),
      get stage() {
        return stage();
      },
    };
    this.startedAt = host.clock.now();
    this.thread = host.scripts.startThread(
      (...call) => this.answer(call),
      (cause) =>
        this.setState({
          is: 'broken',
          problems: [problemAt(wholeFile(this.name), crashOf(cause))],
        }),
      show.compiled,
    );
    show.compiled = undefined;
    if (show.source) stage();
    this.launching = this.launch().finally(() => (this.launching = undefined));
  }

  get script(): ScriptControl {
    return this;
  }

  get lookingUp(): Promise<void> | undefined {
    return this.launching ?? this.thread.work ?? this.madeStage?.driver.lookingUp;
  }

  private get name(): string {
    return this.show.source?.file ?? 'the prompt';
  }

  private get memoryOwner(): string {
    return this.show.source?.text ?? '';
  }

  private get stage(): ScriptStage {
    if (this.madeStage) return this.madeStage;
    this.host.scripts.takeOver?.();
    return (this.madeStage = new ScriptStage(
      this.card,
      this.show,
      this.host,
      (input) => this.tellScript(input),
      () => this.parts.groupTime?.(),
    ));
  }

  input(input: RunInput): void {
    if (input.type === 'page-word') this.madeStage?.hearPage(input);
    else if (input.type !== 'activity' && input.type !== 'control') {
      this.madeStage?.hearOutside(input);
      this.tellScript(input);
    }
  }

  askPlace(): void {
    if (!this.isOver) this.thread.tell({ type: 'where' });
  }

  interrupt(): void {
    this.thread.tell({ type: 'interrupt' });
  }

  command(line: string): void {
    this.thread.tell({ type: 'command', line });
  }

  fromStage(report: ItemReport | PositionReport): void {
    this.madeStage?.fromStage(report);
  }

  filePrepared(file: string): void {
    this.madeStage?.driver.preloader.reconsider(file);
  }

  stop(): void {
    this.finish();
    this.madeStage?.close();
    this.state = { is: 'ended' };
    this.host.scripts.consoles.scriptChanged();
  }

  private tellScript(input: ScriptInput): void {
    this.madeStage?.catchUp();
    if (!this.isOver) this.thread.tell({ type: 'input', input });
  }

  private async launch(): Promise<void> {
    const { show, host } = this;
    const { scriptOptions, defaultCanvas, scripts } = host;
    const source =
      show.source && show.isOnCard ? await this.services.files.source(show.source.file) : show.source;
    const remembered = await scripts.memory.read(this.memoryOwner);
    if (this.isOver) return;
    if (source && 'message' in source)
      this.setState({ is: 'broken', problems: [problemAt(wholeFile(this.name), source)] });
    else
      this.thread.tell({
        type: 'launch',
        source,
        ...scriptOptions,
        defaultCanvas,
        remembered,
        uniqueId: scripts.uniqueId,
        uptimeMs: scripts.uptimeMs(),
      });
  }

  private async answer(call: ServiceCall): Promise<unknown> {
    const [name, method, args] = call;
    const act = (): unknown => (this.isOver ? null : answerCall(this.serviceOf(name), method, args));
    return await (this.madeStage ? this.madeStage.held.pass(call, act) : act());
  }

  private serviceOf(name: string): object | undefined {
    if (name in this.services) return this.services[name as keyof Services];
    // The prompt takes the card's place before it takes its devices.
    return this.stage.driver.isStopped ? undefined : this.parts.named(name);
  }

  private systemService(): SystemService {
    const { log, scripts, clock } = this.host;
    return {
      print: (lines) => lines.forEach((text) => log({ type: 'print', text })),
      log: (text) => log({ type: 'debug', text }),
      report: (problem) => this.report(problem),
      say: (lines) => scripts.consoles.say(lines),
      showProblem: (problem) => scripts.consoles.showProblem(problem),
      setState: (state) => this.setState(state),
      setPlace: (place) => (this.place = place),
      setClock: (wallTime) => scripts.setClock(wallTime),
      remember: (key, value) => scripts.memory.write(this.memoryOwner, key, value),
      resetRegistry: () => eraseWritten(scripts.memory, this.host.registry).then(() => true),
      restart: (what) => {
        const restart = (): void =>
          what === 'player' ? scripts.reboot() : this.performForCard({ type: 'restart' });
        this.cancelRestart?.();
        this.cancelRestart = clock.after(
          Math.max(0, this.startedAt + SHORTEST_RUN_MS - clock.now()),
          restart,
        );
      },
    };
  }

  private report(problem: Problem): void {
    this.host.log({ type: 'problem', ...problem });
  }

  private setState(state: ScriptState): void {
    const { log, scripts } = this.host;
    if (this.isOver) return;
    this.state = state;
    this.cancelRestart?.();
    if (state.is === 'broken') {
      for (const problem of state.problems) this.report(problem);
      for (const problem of state.problems) scripts.consoles.showProblem(problem);
    }
    if (state.is === 'broken' || state.is === 'ended') this.finish();
    if (state.is === 'ended' && this.show.source) log({ type: 'status', text: `${this.name} has ended.` });
    if (state.is === 'broken' || state.is === 'stopped') this.goOnAfter(RESTART_MS);
    scripts.consoles.scriptChanged();
  }

  /** A sign must not stay stopped once nobody is there. */
  private goOnAfter(ms: number): void {
    const { clock, scripts, log } = this.host;
    this.cancelRestart = clock.after(ms, () => {
      const { state } = this;
      if (state.is === 'stopped' && scripts.consoles.isAttended) this.goOnAfter(LOOK_FOR_CONSOLE_MS);
      else if (state.is === 'stopped' && state.by === 'operator') {
        // The interrupt ends whatever was typed and is still running.
        this.interrupt();
        this.command('cont');
      } else {
        log({ type: 'status', text: `Starting ${this.name} again.` });
        // One that can no longer be compiled may leave the card to another file.
        if (state.is === 'broken') scripts.reboot();
        else this.performForCard({ type: 'restart' });
      }
    });
  }

  /** Frees all but what is on the screen. */
  private finish(): void {
    this.isOver = true;
    this.cancelRestart?.();
    this.thread.close();
    this.parts.close();
  }
}
