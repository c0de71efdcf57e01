import type { Log } from '../../core/events';
import { causeOf, type Problem } from '../../core/problem';
import type { StageConnection } from '../player/stage-connection';
import { isBreakOfBody } from '../system/body';

export interface ErrorsOwner {
  log: Log;
  /** Why earlier players of this supervisor stopped. */
  earlierStops: Problem[];
  hangSeconds(): number;
  giveUp(cause: string): void;
}

const TICK_MS = 1000;
/** An error that a restart did not mend must not bring one every few seconds. */
const PATIENCE_WITH_REPEATS = 60;

/**
 * Takes the errors that nothing has caught. One may have broken the chain that leads to the next picture, so the
 * player is started again unless the show is seen to go on. A clip that is still playing is waited for.
 */
export class InternalErrors {
  private readonly itemOfLayer = new Map<number, number | undefined>();
  private doubt: { quietSeconds: number; timer: NodeJS.Timeout } | undefined;

  constructor(private readonly owner: ErrorsOwner) {}

  follow(stage: Pick<StageConnection, 'sent' | 'received'>): void {
    stage.sent.add((message) => {
      if (message.type !== 'plan') return;
      const id = message.items[0]?.id;
      if (id !== undefined && id !== this.itemOfLayer.get(message.layer)) this.showGoesOn();
      this.itemOfLayer.set(message.layer, id);
    });
    let lastMs = NaN;
    stage.received.add((message) => {
      if (message.type !== 'position' || message.ms === lastMs) return;
      lastMs = message.ms;
      if (this.doubt) this.doubt.quietSeconds = 0;
    });
  }

  take(thrown: unknown): void {
    const { owner } = this;
    if (isBreakOfBody(thrown)) return;
    owner.log({ type: 'status', text: `Internal error: ${causeOf(thrown)}`, fault: 'internal-error' });
    if (this.doubt) return;
    const cause = `it stood still after an internal error: ${causeOf(thrown).split('\n')[0] ?? ''}`.replace(
      /\.$/,
      '',
    );
    const isRepeat = owner.earlierStops.some(({ message }) => message.includes(cause));
    const tick = (): void => {
      if (++doubt.quietSeconds < owner.hangSeconds() * (isRepeat ? PATIENCE_WITH_REPEATS : 1)) return;
      owner.giveUp(cause);
    };
    const doubt = (this.doubt = { quietSeconds: 0, timer: setInterval(tick, TICK_MS).unref() });
  }

  private showGoesOn(): void {
    clearInterval(this.doubt?.timer);
    this.doubt = undefined;
  }
}
