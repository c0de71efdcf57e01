import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import { LONGEST_PIN } from '../../core/stage/operator';

const SHORTEST_PIN = 4;
export const PIN_HELP = `${SHORTEST_PIN} to ${LONGEST_PIN} digits`;

const FREE_TRIES = 5;
const FIRST_WAIT_MS = 60_000;
const LONGEST_WAIT_MS = 15 * 60_000;

export const isPin = (text: string): boolean =>
  /^\d+$/.test(text) && text.length >= SHORTEST_PIN && text.length <= LONGEST_PIN;
export const isHashedPin = (text: string): boolean => /^scrypt:[\da-f]{32}:[\da-f]{64}$/.test(text);

export const hashPin = (pin: string, salt = randomBytes(16).toString('hex')): string =>
  `scrypt:${salt}:${scryptSync(pin, salt, 32).toString('hex')}`;

/** Checks PINs, and makes guessing slow. */
export class PinLock {
  private wrong = 0;
  private closedUntilMs = 0;

  constructor(private readonly now = (): number => performance.now()) {}

  /** Why no PIN is taken just now, if none is. */
  get wait(): string | undefined {
    const seconds = Math.ceil((this.closedUntilMs - this.now()) / 1000);
    return seconds > 0
      ? `Too many wrong tries. Wait ${seconds} second${seconds === 1 ? '' : 's'}.`
      : undefined;
  }

  /** Gives why it stays locked, if it does. */
  open(pin: string, hashed: string): string | undefined {
    const { wait } = this;
    if (wait) return wait;
    if (isPin(pin) && timingSafeEqual(Buffer.from(hashPin(pin, hashed.split(':')[1])), Buffer.from(hashed))) {
      this.wrong = 0;
      return undefined;
    }
    if (++this.wrong >= FREE_TRIES)
      this.closedUntilMs =
        this.now() + Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (this.wrong - FREE_TRIES));
    return 'That is not the PIN.';
  }
}
