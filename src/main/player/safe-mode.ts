import type { IdleNotice } from '../../core/stage/messages';
import type { Stick } from '../drives/stick';
import type { StickSubscriber } from '../drives/stick-watcher';

const RETRY_MINUTES = 15;

export const safeModeNotice = (cause: string): IdleNotice => ({
  title: 'Safe mode',
  lines: [
    cause,
    `No card is played. The shell, the operator screen and updates work. It tries again when a stick is taken out, and every ${RETRY_MINUTES} minutes.`,
  ],
});

/** Nobody may ever come, so safe mode ends by itself, though not under someone's hands. */
export class SafeMode implements StickSubscriber {
  private sticks: Stick[] = [];

  constructor(
    readonly leave: () => void,
    isAttended: () => boolean,
  ) {
    setInterval(() => isAttended() || leave(), RETRY_MINUTES * 60_000).unref();
  }

  /** The stick that has gone may have been the cause. */
  onSticks(sticks: Stick[]): void {
    if (this.sticks.some((before) => !sticks.some(({ id }) => id === before.id))) this.leave();
    this.sticks = sticks;
  }
}
