import type { Place } from '../../problem';
import type { ScriptState } from '../../script/runtime/link';
import type { RunInput } from '../../show/program';
import type { ItemReport, PositionReport } from '../../stage/messages';

/** What the shell and the studio can do with a script that is running. */
export interface ScriptControl {
  readonly state: ScriptState;
  /** The statement that it was at when `askPlace` was last answered. */
  readonly place: Place | undefined;
  askPlace(): void;
  interrupt(): void;
  /** Takes a line for the `BrightScript>` prompt. */
  command(line: string): void;
  stop(): void;
}

/** Whatever is playing on a screen: a whole card, one of its shows, or the files that the shell plays. */
export interface Run {
  /** The states that it is in, or the line that it is on. A script has none. */
  readonly places: Place[];
  readonly script: ScriptControl | undefined;
  /** The work that a simulation must wait for before time passes, if there is any. */
  readonly lookingUp: Promise<void> | undefined;
  input(input: RunInput): void;
  fromStage(report: ItemReport | PositionReport): void;
  /** A file has been converted, and may now be loaded ahead. */
  filePrepared(file: string): void;
  stop(): void;
}
