import type { PlayerEvent } from '../../core/events';
import type { Problem } from '../../core/problem';
import type { Consoles } from '../../core/script/runtime/script-host';
import { WakeUp } from '../../core/wake-up';

export interface OpenConsole {
  readonly typedAt: number;
  say(lines: string[]): void;
  showProblem(problem: Problem): void;
  followScript(): void;
}

const ATTENDED_MS = 5 * 60 * 1000;

/** All the consoles that are connected, as scripts and the log reach them. */
export class OpenConsoles implements Consoles {
  readonly all = new Set<OpenConsole>();
  /** A script has stopped, gone on or ended. */
  readonly changes = new WakeUp();

  get isAttended(): boolean {
    return [...this.all].some(({ typedAt }) => performance.now() - typedAt < ATTENDED_MS);
  }

  onEvent(event: PlayerEvent): void {
    if (event.type === 'print' || event.type === 'debug') this.say([event.text]);
    else if (event.type === 'problem') this.showProblem(event);
  }

  say(lines: string[]): void {
    for (const console of this.all) console.say(lines);
  }

  showProblem(problem: Problem): void {
    for (const console of this.all) console.showProblem(problem);
  }

  scriptChanged(): void {
    this.changes.notify();
    for (const console of this.all) console.followScript();
  }
}
