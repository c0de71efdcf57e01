import { canvasOf, DEFAULT_LOOK } from '../../card/look';
import { parseVideoMode, type Canvas } from '../../card/video-mode';
import type { Clock } from '../../clock';
import { SCRIPT_LIMITS } from '../../limits';
import type { Size } from '../../media';
import { note, problemAt, wholeFile, type Finding, type Place } from '../../problem';
import { Machine, type Surroundings } from '../machine/machine';
import type { Native } from '../machine/native';
import type { Routine, Source } from '../machine/routine';
import { Encoding } from '../values/bytes';
import { failLimit, type ScriptError } from '../values/errors';
import { CardAccess } from './card-access';
import { ConsolePrinter } from './console-printer';
import { canvasWrittenIn, deviceFor, isLater, type Device } from './device';
import {
  remoteOf,
  type CallPlayer,
  type Remote,
  type ScriptInput,
  type ScriptLaunch,
  type Services,
} from './link';
import type { ObjectClass } from './object-class';
import { OpenObject } from './open-object';
import { STEPS_A_CALL, weightOf } from './pace';
import { Polling } from './polling';

/** Every function and class that a script can reach, by name in lower case. */
export interface BuiltIns {
  builtins: ReadonlyMap<string, Native<ScriptRuntime>>;
  classes: ReadonlyMap<string, ObjectClass>;
}

const CLASSIC_CANVAS: Canvas = { width: 1280, height: 720, aspect: 16 / 9 };
/** How long a button counts as held if its board tells of no release. */
const TAP_MS = 100;
const LONGEST_REMEMBERED = 2000;

export const ignoredNote = (what: string): Finding =>
  note('ignored', `${what} has no effect on a PC, and is ignored.`);

/** All that one run of a script has around it. Its functions and objects work through this. */
export class ScriptRuntime implements Surroundings {
  readonly machine: Machine;
  readonly console: ConsolePrinter;
  readonly polling: Polling;
  readonly card: CardAccess;
  readonly encoding: Encoding;
  readonly stage: Remote<Services['stage']>;
  readonly registry: Remote<Services['registry']>;
  readonly system: Remote<Services['system']>;
  readonly call: CallPlayer;
  device: Device;
  /** Rises with each event. */
  wakings = 0;
  /** How much it has asked of the player. */
  calls = 0;
  /** Set by the script, and otherwise its generation's or the operator's. */
  videoMode: { name: string; canvas: Canvas } | undefined;
  hasZones = false;
  lights = 0;
  readonly heldButtons = new Set<number>();
  defaultDrive = 'CF:/';
  timerFiredAt = -Infinity;
  /** The last lines of its roSystemLog. */
  readonly logged: string[] = [];
  lastRun: { outcome: number; compileErrors: ScriptError[] } = { outcome: 0, compileErrors: [] };
  private readonly startedAt: number;
  private readonly deferred = new Map<unknown, () => void>();
  private readonly unanswered: Promise<unknown>[] = [];
  private readonly ignored = new Set<string>();
  private writtenCanvas: Canvas = 'screen';
  private serial = 0;
  private seed = 0;

  constructor(
    readonly launch: ScriptLaunch,
    readonly library: BuiltIns,
    readonly clock: Clock,
    callPlayer: CallPlayer,
    /** Something has happened that may end a rest. */
    private readonly woken: () => void,
  ) {
    this.device = launch;
    const call: CallPlayer = (this.call = (service, method, args) => {
      const weight = weightOf(service, method, args);
      this.calls += weight;
      this.machine.steps += weight * STEPS_A_CALL;
      return callPlayer(service, method, args);
    });
    this.stage = remoteOf<Services['stage']>('stage', call);
    this.registry = remoteOf<Services['registry']>('registry', call);
    this.system = remoteOf<Services['system']>('system', call);
    this.card = new CardAccess(remoteOf<Services['files']>('files', call));
    this.console = new ConsolePrinter((lines) => this.system.print(lines));
    this.machine = new Machine(this, this);
    this.polling = new Polling(this.machine);
    this.encoding = new Encoding(launch.source?.text ?? '');
    this.startedAt = clock.now() - launch.uptimeMs;
    this.reseed();
  }

  get isClassic(): boolean {
    return this.machine.frame.routine.unit.isClassic;
  }

  get canvas(): Canvas {
    const naturalCanvas = this.machine.frames[0]?.routine.unit.isClassic
      ? CLASSIC_CANVAS
      : this.writtenCanvas;
    return canvasOf(
      { ...DEFAULT_LOOK, canvas: this.videoMode?.canvas ?? null, naturalCanvas },
      this.launch.defaultCanvas,
    );
  }

  /** Of the statement that is being run. */
  get place(): Place {
    return this.machine.frames.at(-1)?.place ?? wholeFile(this.launch.source?.file ?? 'the prompt');
  }

  get uptimeMs(): number {
    return this.clock.now() - this.startedAt;
  }

  /** Oldest first. */
  get resources(): OpenObject[] {
    return this.machine.heap.open.filter((device) => device instanceof OpenObject);
  }

  async canvasSize(): Promise<Size> {
    const { canvas } = this;
    return canvas === 'screen' ? this.stage.screenSize() : canvas;
  }

  /** To be called with each program before it runs. */
  noteSources({ sources, routine }: { sources: Source[]; routine: Routine }): void {
    if (routine.unit.isClassic) return;
    const isFirst = !this.machine.frames.length;
    const wasLater = !isFirst && isLater(this.device);
    this.device = deviceFor(
      sources.map(({ text }) => text),
      this.device,
      this.library.classes.values(),
    );
    if (!wasLater && isLater(this.device)) [this.hasZones, this.defaultDrive] = [true, 'SD:/'];
    if (isFirst && isLater(this.device))
      this.writtenCanvas = canvasWrittenIn(sources[0]?.text ?? '') ?? 'screen';
    if (isFirst) this.useVideoMode(this.recall('videoMode') ?? '');
  }

  /** Gives whether it is a mode. What follows a colon, such as a colour space, is of no use here. */
  useVideoMode(name: string): boolean {
    const canvas = name.length < 100 ? parseVideoMode(name.replace(/:.*/, '')) : undefined;
    if (canvas) this.videoMode = { name, canvas };
    return canvas !== undefined;
  }

  recall(key: string): string | undefined {
    return this.launch.remembered[key];
  }

  /** For its later runs too. */
  remember(key: string, string: string): void {
    const value = string.slice(0, LONGEST_REMEMBERED);
    if (value !== this.recall(key)) this.system.remember(key, (this.launch.remembered[key] = value));
  }

  /** Of a class that does nothing at all, only the making is told. */
  tellIgnored(className: string, method: string): void {
    const known = this.library.classes.get(className.toLowerCase());
    const what = known?.create?.isIgnored ? known.name : [className, method].filter(Boolean).join('.');
    if (!this.ignored.has(what.toLowerCase())) this.report(ignoredNote(what));
    this.ignored.add(what.toLowerCase());
  }

  methodOf(className: string, name: string): Native<never> | undefined {
    return this.library.classes.get(className)?.byName(name);
  }

  methodNames(className: string): string[] {
    return this.library.classes.get(className)?.methodNames ?? [];
  }

  /** For identities and depths. */
  nextSerial(): number {
    return ++this.serial;
  }

  reseed(): void {
    this.seed = (this.seed * 31 + this.clock.wallTime()) % 2 ** 32;
  }

  /** From 0 up to 1. A simulation that starts at the same time gives the same numbers. */
  random(): number {
    let mixed = (this.seed = (this.seed + 0x9e3779b9) >>> 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed >>> 8) / 2 ** 24;
  }

  /** To be called before a device is made. Those that the script has let go of are destroyed first. */
  makeRoom(isOnStage = false): void {
    this.machine.heap.sweep();
    const { resources } = this;
    if (resources.length >= SCRIPT_LIMITS.openObjects)
      failLimit('open files, ports, timers and players', SCRIPT_LIMITS.openObjects);
    if (isOnStage && resources.filter((resource) => resource.isOnStage).length >= SCRIPT_LIMITS.stageObjects)
      failLimit('players and widgets', SCRIPT_LIMITS.stageObjects);
  }

  hear(input: ScriptInput): void {
    if (input.type === 'button' || input.type === 'release') this.followButton(input);
    for (const resource of this.resources) resource.hear(input);
  }

  wake(): void {
    this.wakings++;
    this.polling.somethingHappened();
    this.woken();
  }

  /** Does it once, when the script next pauses, so that the screen never shows a change half made. */
  defer(key: unknown, action: () => void): void {
    this.deferred.set(key, action);
  }

  /** As `defer`, but the script goes on only when it is done, so that nothing later overtakes it. */
  deferAndWait(key: unknown, action: () => Promise<unknown>): void {
    this.defer(key, () => this.unanswered.push(action()));
  }

  async doDeferred(): Promise<void> {
    for (const [key, action] of this.deferred) {
      this.deferred.delete(key);
      action();
    }
    await Promise.all(this.unanswered.splice(0));
  }

  /** Places it at the statement that is being run. */
  report(finding: Finding): void {
    this.system.report(problemAt(this.place, finding));
  }

  private followButton(input: Extract<ScriptInput, { button: number }>): void {
    const { button } = input;
    if (input.type === 'release') this.heldButtons.delete(button);
    else this.heldButtons.add(button);
    if (input.type === 'button' && !input.isHeld)
      this.clock.after(TAP_MS, () => this.hear({ type: 'release', button }));
    this.wake();
  }
}
