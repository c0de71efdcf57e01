import type { Look, ScreenSettings } from '../../card/look';
import type { Canvas } from '../../card/video-mode';
import type { Media, Size } from '../../media';
import type { MediaKind } from '../../media-kinds';
import type { Finding, Place, Problem } from '../../problem';
import type { DeviceInput, Effect } from '../../show/program';
import type { Controls } from '../../stage/layers';
import type { WordToPage } from '../../stage/web-page';
import type { Widget } from '../../stage/widgets';
import type { ScriptMode } from '../language/dialect';
import type { Source } from '../machine/routine';

// All that passes between a script's thread and the player. It is plain data, and bytes are strings.

/** The operator's settings that bear on scripts. */
export interface ScriptOptions {
  mode: ScriptMode;
  model: string;
  version: string;
}

export const DEFAULT_SCRIPT_OPTIONS: ScriptOptions = { mode: 'auto', model: 'HD2000', version: '1.2.27' };

export interface ScriptLaunch extends ScriptOptions {
  /** With none, there is only the prompt. */
  source: Source | null;
  defaultCanvas: Canvas;
  uniqueId: string;
  uptimeMs: number;
  /** What it has had remembered in earlier runs. */
  remembered: Record<string, string>;
}

export type PlaybackEvent = 'playing' | 'ended' | 'timecode' | 'stumbled' | 'refused';

/** What a script's objects may be waiting for. */
export type ScriptInput =
  | DeviceInput
  /** `turn` is that of the request that it is about, and `id` a timecode's. */
  | { type: 'playback'; player: number; turn: number; what: PlaybackEvent; id?: number }
  /** What a script's page has done: `post`ed JSON, or been refused a `window` for an address. */
  | { type: 'from-page'; player: number; what: 'post' | 'window'; text: string }
  /** From the player's part of a class. */
  | { type: 'news'; part: string; news: unknown };

export type ToScript =
  | ({ type: 'launch' } & ScriptLaunch)
  | { type: 'input'; input: ScriptInput }
  | { type: 'interrupt' }
  /** Asks for `setPlace`. */
  | { type: 'where' }
  /** A line for the `BrightScript>` prompt. */
  | { type: 'command'; line: string };

export interface Showing {
  kind: MediaKind;
  look: Look;
}

export interface PlayRequest extends Showing {
  path: string;
  /** The statement that asks. */
  place: Place;
  turn: number;
  /** Its picture takes the place of every other player's. */
  isAlone: boolean;
  /** Of a page, as the script wrote it. */
  url?: string;
  /** When a clip's beginning falls, on the group's clock. */
  zeroAt?: number | undefined;
}

export interface PlayerControls extends Controls {
  /** `told`: the script is told of the end of each pass. */
  loop: 'off' | 'seamless' | 'told';
  timecodes: { id: number; ms: number }[];
}

/** Players and widgets are named by their identity. */
export interface StageService {
  /** Null if it will not play. It `startsInMs` from now if it is to follow a clip whose end was told early. */
  play(
    player: number,
    request: PlayRequest,
    playback: PlayerControls,
  ): Promise<{ lengthMs: number; startsInMs?: number } | null>;
  /** The script does not wait for that start, so nothing that it has asked for is to be held back any longer. */
  catchUp(): void;
  /** What a file holds, or why it will not play. */
  inspect(path: string): Promise<Media | string>;
  preload(path: string, showing: Showing, place: Place): Promise<boolean>;
  /** How each player that exists would show a file now. */
  expect(showings: Showing[]): void;
  adjust(player: number, playback: PlayerControls): void;
  seek(player: number, ms: number): boolean;
  position(player: number): number;
  stop(player: number, picture: 'kept' | 'cleared'): void;
  release(player: number): void;
  /** It has cleared a picture, and now waits, so no other is about to be called for. */
  rest(): void;
  tellPage(player: number, word: WordToPage): void;
  draw(identity: number, widget: Widget | null): void;
  findPicture(path: string, place: Place): Promise<{ file: string; id: string } | null>;
  findFont(path: string): Promise<string | null>;
  setTouch(effect: Extract<Effect, { type: 'layout' | 'regions' }>): void;
  setScreen(change: Partial<ScreenSettings>): void;
  screenSize(): Promise<Size>;
}

/** Paths are as the script wrote them. What fails gives null or false. */
export interface FileService {
  source(path: string): Promise<Source | Finding>;
  size(path: string): Promise<number | null>;
  read(path: string, start: number, length: number): Promise<string | null>;
  /** Makes the file if it is not there. */
  write(path: string, at: number | 'end', bytes: string): Promise<boolean>;
  replace(path: string, bytes: string): Promise<boolean>;
  list(path: string): Promise<string[]>;
  remove(path: string, kind: 'file' | 'folder'): Promise<boolean>;
  makeFolder(path: string): Promise<boolean>;
  copy(from: string, to: string): Promise<boolean>;
  move(from: string, to: string): Promise<boolean>;
}

export interface RegistryService {
  read(section: string, key: string): string | null;
  write(section: string, key: string, value: string): boolean;
  erase(section: string, key?: string): boolean;
  /** With no section, those of the sections. */
  names(section?: string): string[];
}

export type ScriptState =
  | { is: 'running' }
  /** At the prompt. STOP counts as a fault. */
  | { is: 'stopped'; by: 'fault' | 'operator' }
  | { is: 'ended' }
  /** It cannot be compiled. */
  | { is: 'broken'; problems: Problem[] };

export interface SystemService {
  print(lines: string[]): void;
  log(text: string): void;
  report(problem: Problem): void;
  /** To the consoles alone. */
  say(lines: string[]): void;
  /** To the consoles alone too, since the log tells of each problem only once. */
  showProblem(problem: Problem): void;
  setState(state: ScriptState): void;
  setPlace(place: Place): void;
  setClock(wallTime: number): boolean;
  remember(key: string, value: string): void;
  /** Erases the keys that scripts have written to the registry. */
  resetRegistry(): Promise<boolean>;
  restart(what: 'script' | 'player'): void;
}

export interface Services {
  stage: StageService;
  files: FileService;
  registry: RegistryService;
  system: SystemService;
}

export type ServiceCall = [service: string, method: string, args: unknown[]];
export type CallPlayer = (...call: ServiceCall) => Promise<unknown>;

/** A service as it is from the script's thread. */
export type Remote<Service> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => undefined extends Result ? Result : Promise<Awaited<Result>>
    : never;
};

export function remoteOf<Service>(service: string, call: CallPlayer): Remote<Service> {
  const get =
    (_: object, method: string) =>
    (...args: unknown[]) =>
      call(service, method, args);
  return new Proxy({}, { get }) as Remote<Service>;
}

export function answerCall(service: object | undefined, method: string, args: unknown[]): unknown {
  return (service as Record<string, (...args: unknown[]) => unknown> | undefined)?.[method]?.(...args);
}

/** Where a script runs: a thread of its own in the player, and the caller's in a simulation. */
export interface ScriptThread {
  /** Resolves when the script next waits for time to pass. Only a simulation's has it. */
  readonly work?: Promise<void> | undefined;
  tell(message: ToScript): void;
  close(): void;
}
