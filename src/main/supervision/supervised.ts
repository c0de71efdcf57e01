import { causeOf } from '../../core/problem';
import { BEAT_MS, STOP, tellSupervisor } from './launch-options';
import { onStopSignal } from './signals';

const STOP_PATIENCE_MS = 5000;

/** The player's side of supervision: it shows that it is alive, and ends in good order. */
export class Supervised {
  /** Saves and closes. */
  windUp: () => Promise<void> = () => Promise.resolve();
  private isEnding = false;

  constructor(private readonly exit: (code: number) => void) {
    tellSupervisor('alive');
    setInterval(() => tellSupervisor('alive'), BEAT_MS);
    process.on('message', (message) => message === STOP && this.end()).on('disconnect', () => this.end());
    onStopSignal(() => this.end());
  }

  /** With nothing to follow, the supervisor starts the player again unless it is itself stopping. */
  end(then?: 'quit' | 'restart'): void {
    if (this.isEnding) return;
    this.isEnding = true;
    if (then) tellSupervisor(then);
    setTimeout(() => this.exit(0), STOP_PATIENCE_MS);
    void this.windUp().finally(() => this.exit(0));
  }

  /** Ends in good order, but as a crash: the supervisor tells why, and starts the player again. */
  giveUp(cause: string): void {
    process.stderr.write(`FATAL: ${cause}\n`);
    this.end();
  }

  fail(thrown: unknown): void {
    process.stderr.write(`FATAL: ${causeOf(thrown)}\n`);
    this.exit(1);
  }
}
