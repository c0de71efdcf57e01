import type { Clock } from '../clock';
import type { Effect } from '../show/program';

/** A program's timers by name, each with what it is to do. */
export class Timers {
  private readonly actions = new Map<string, () => void>();

  constructor(
    private readonly emit: (effect: Effect) => void,
    private readonly now: () => number,
  ) {}

  set(name: string, ms: number, action: () => void): void {
    this.actions.set(name, action);
    this.emit({ type: 'timer', name, ms });
  }

  cancel(name: string): void {
    if (this.actions.delete(name)) this.emit({ type: 'cancel', name });
  }

  cancelStartingWith(prefix: string): void {
    for (const name of this.actions.keys()) if (name.startsWith(prefix)) this.cancel(name);
  }

  /** Gives whether it is one of these. */
  fired(name: string): boolean {
    const action = this.actions.get(name);
    this.actions.delete(name);
    action?.();
    return action !== undefined;
  }

  /** For a part that has one timer at a time. */
  clockNamed(name: string): Pick<Clock, 'now' | 'after'> {
    return {
      now: this.now,
      after: (ms, action) => {
        this.set(name, ms, action);
        return () => this.cancel(name);
      },
    };
  }
}
