import { Closable } from '../machine/heap';
import type { ScriptInput } from './link';

/** What the runtime needs of an object that holds something of the player's, such as a file, a port or a picture. */
export abstract class OpenObject extends Closable {
  constructor(
    /** It is a player or a widget. */
    readonly isOnStage: boolean,
  ) {
    super();
  }

  /** Every open object is offered every input. */
  abstract hear(input: ScriptInput): void;

  /** Stops its own timers. The player frees the rest when the script is over. */
  abstract forget(): void;
}
