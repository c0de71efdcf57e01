import type { Clock } from '../clock';
import type { RunInput } from '../show/program';

/** Messages come from machines, which may never fall silent. */
const BY_HAND: RunInput['type'][] = [
  'touch',
  'activity',
  'control',
  'button',
  'keyboard',
  'usbstring',
  'remote',
];

const QUIET_MS = 15_000;
/** A clip that starts this soon after an input is the visitor's choice. */
const ANSWER_MS = 2000;
/** After waiting this long, any pause between two touches will do. */
const LONGEST_WAIT_MS = 30 * 60_000;

/** Knows whether someone is using the screen, so that its card is not changed under their finger. */
export class VisitorPresence {
  private inputMs = -Infinity;
  private chosenClip: number | undefined;

  constructor(private readonly clock: Pick<Clock, 'now'>) {}

  onInput({ type }: RunInput): void {
    if (BY_HAND.includes(type)) this.inputMs = this.clock.now();
  }

  clipStarted(item: number): void {
    if (this.clock.now() - this.inputMs < ANSWER_MS) this.chosenClip = item;
  }

  /** `playing` are the items that are on. A change has been waiting since `sinceMs`. */
  isInUse(playing: number[], sinceMs: number): boolean {
    const now = this.clock.now();
    if (now - sinceMs > LONGEST_WAIT_MS) return now - this.inputMs < ANSWER_MS;
    return now - this.inputMs < QUIET_MS || playing.some((item) => item === this.chosenClip);
  }
}
