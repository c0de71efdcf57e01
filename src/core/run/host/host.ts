import type { Canvas } from '../../card/video-mode';
import type { Reach } from '../../check/needs';
import type { Clock } from '../../clock';
import type { Log } from '../../events';
import type { Place } from '../../problem';
import type { ScriptOptions } from '../../script/runtime/link';
import type { Message, Ports } from '../../show/program';
import type { Registry } from '../../show/registry';
import type { ToStage } from '../../stage/messages';
import type { ScriptHost } from '../../script/runtime/script-host';
import type { Seat } from './seat';

/** The operator's settings that bear on how a card runs. */
export interface Preferences extends Reach {
  defaultCanvas: Canvas;
  ignoresFlip: boolean;
  scriptOptions: ScriptOptions;
}

/** Each gives the text of a feed's items. */
export interface Feeds {
  /** As it was when it was last fetched, before a restart too. */
  kept(address: string): Promise<string[]>;
  /** Throws with the cause. */
  fetch(address: string): Promise<string[]>;
}

/** What a card runs on: the real player or the simulator. */
export interface Host extends Preferences {
  clock: Clock;
  log: Log;
  registry: Registry;
  scripts: ScriptHost;
  /** Whether its stage gains from having things loaded ahead. */
  preloads: boolean;
  /** Whether a file that will not play is worth looking at again. */
  filesMayChange: boolean;
  nextItemId(): number;
  tellStage(message: ToStage): void;
  setLights(on: number[]): void;
  /** Opens these, and closes the others. */
  usePorts(ports: Ports): void;
  send(message: Message): void;
  /** Only while its show is to keep in step with others. */
  seat?: Seat | undefined;
  /** A simulation has none. */
  feeds?: Feeds;
  /** Starts the order of a shuffle. */
  nextSeed(): number;
  /** `place` is the cell that asked for it. */
  saveExport(file: string, text: string, place: Place): void;
}
