import type { Clock } from '../../core/clock';
import type { StickLog } from '../../core/events';
import type { ProjectorState } from '../../core/fleet/status';
import { StandingProblem } from '../../core/standing-problem';
import { WakeUp } from '../../core/wake-up';
import type { ProjectorAddress } from '../settings/network-settings';
import { plainCause } from '../system/system-errors';
import { PjLink, WrongPassword, type Ask } from './pjlink';

const ASK_EVERY_MS = { changing: 2000, failing: 5000, settled: 30_000 };
/** No lamp takes longer to cool and to warm up again. */
const CHANGE_PATIENCE_MS = 10 * 60_000;

const POWER: Partial<Record<string, string>> = {
  0: 'off',
  1: 'on',
  2: 'cooling',
  3: 'warming',
  ERR4: 'failed',
};
/** In the order of the digits of ERST. */
const PARTS = ['fan', 'lamp', 'temperature', 'cover', 'filter', 'other'];

const numbersIn = (answer: string): number[] =>
  /^\d+( \d+)*$/.test(answer) ? answer.split(' ').map(Number) : [];

/** Brings a PJLink projector to the wanted state, and keeps it there: it may have lost its mains meanwhile. */
export class Projector {
  state: ProjectorState = { power: 'unknown', lampHours: [], filterHours: null, errors: [] };
  private wanted: { power: string; sinceMs: number } | undefined;
  private readonly link: PjLink;
  private readonly name: string;
  private readonly trouble: StandingProblem;
  private readonly ownErrors: StandingProblem;
  private readonly wakeUp = new WakeUp();
  private readonly closing = new AbortController();
  private readonly running: Promise<void>;
  private isClass2: boolean | undefined;

  constructor(
    address: ProjectorAddress,
    private readonly log: StickLog,
    private readonly clock: Clock,
  ) {
    [this.link, this.name] = [new PjLink(address), `the projector at ${address.host}`];
    this.trouble = new StandingProblem(log, 'display.power');
    this.ownErrors = new StandingProblem(log, 'display.power');
    this.running = this.run(this.closing.signal);
  }

  set(isOn: boolean): void {
    this.wanted = { power: isOn ? 'on' : 'off', sinceMs: this.clock.now() };
    this.wakeUp.notify();
  }

  /** The projector stays as it is, so that a restart at night strikes no lamp. */
  async close(): Promise<void> {
    this.closing.abort();
    this.wakeUp.notify();
    await this.running;
    for (const problem of [this.trouble, this.ownErrors]) problem.clear();
  }

  private async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const { wanted } = this;
      const outcome = await this.link
        .talk(signal, (ask) => this.visit(ask))
        .catch((thrown: unknown) => this.failed(thrown, signal));
      await this.wakeUp.within(
        this.clock,
        ASK_EVERY_MS[outcome],
        () => signal.aborted || wanted !== this.wanted,
      );
    }
  }

  private async visit(ask: Ask): Promise<'changing' | 'settled'> {
    const power = POWER[await ask('%1POWR ?')] ?? 'busy';
    const { wanted, name, clock } = this;
    if (power !== this.state.power) this.log({ type: 'status', text: `The projector is ${power}.` });
    this.state = { ...this.state, power };
    const isSettled = !wanted || power === wanted.power;
    if (wanted && isSettled) wanted.sinceMs = clock.now();
    if (wanted && clock.now() - wanted.sinceMs > CHANGE_PATIENCE_MS)
      this.trouble.raise(
        'projector-stuck',
        `${name} does not switch ${wanted.power}. It is asked again and again.`,
      );
    else this.trouble.clear();
    // While it warms up or cools, it would refuse.
    if (!isSettled && !['cooling', 'warming'].includes(power))
      await ask(`%1POWR ${Number(wanted.power === 'on')}`);
    // Some close the connection after a command, or as they switch.
    await this.readHealth(ask).catch(() => undefined);
    return isSettled ? 'settled' : 'changing';
  }

  /** What it will not tell just now stays as it was. */
  private async readHealth(ask: Ask): Promise<void> {
    const lampHours = numbersIn(await ask('%1LAMP ?')).filter((_, at) => at % 2 === 0);
    if (lampHours.length) this.state = { ...this.state, lampHours };
    const digits = await ask('%1ERST ?');
    if (/^[012]{6}$/.test(digits)) {
      const errors = PARTS.flatMap((part, at) =>
        digits[at] === '0' ? [] : `${part} ${digits[at] === '1' ? 'warning' : 'error'}`,
      );
      if (errors.join() !== this.state.errors.join()) this.ownErrors.clear();
      if (errors.length)
        this.ownErrors.raise('projector-error', `${this.name} reports: ${errors.join(', ')}.`);
      this.state = { ...this.state, errors };
    }
    if (this.isClass2 === undefined) this.isClass2 = { 1: false, 2: true }[await ask('%1CLSS ?')];
    const [filterHours] = this.isClass2 ? numbersIn(await ask('%2FILT ?')) : [];
    if (filterHours !== undefined) this.state = { ...this.state, filterHours };
  }

  private failed(thrown: unknown, signal: AbortSignal): 'failing' | 'settled' {
    const isRefused = thrown instanceof WrongPassword;
    const fix = isRefused
      ? 'Put the right one into display.power.'
      : 'Check its address, and that its network stays on in standby.';
    this.state = { ...this.state, power: 'unknown' };
    const message = `${this.name} cannot be used: ${plainCause(thrown)}. ${fix} It is tried again by itself.`;
    if (!signal.aborted) this.trouble.raise(isRefused ? 'projector-password' : 'projector-lost', message);
    // Wrong passwords in quick succession lock some projectors.
    return isRefused ? 'settled' : 'failing';
  }
}
