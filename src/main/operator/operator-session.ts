import { causeOf } from '../../core/problem';
import type { FromStage } from '../../core/stage/messages';
import type { OperatorAction, OperatorView } from '../../core/stage/operator';
import type { Ask } from '../control/requests';
import { describeHappening } from '../devices/device-monitor';
import { PinLock } from '../settings/pin';
import type { Settings } from '../settings/settings-table';
import { isLocked, waysOut } from './ways-out';

export interface OperatorOwner {
  start: { kiosk: boolean };
  settings(): Settings;
  facts(): Omit<OperatorView, 'access' | 'remark' | 'presses'>;
  keyPressed(key: string, code: string): void;
  show(view: OperatorView | null): void;
  announce(text: string): void;
  ask: Ask;
}

interface Visit {
  /** The stored form of the PIN that was given. It unlocks for as long as that is the PIN. */
  unlockedWith?: string;
  remark: string;
  presses: string[];
  idleSeconds: number;
  timer: NodeJS.Timeout;
}

const REFRESH_MS = 1000;
const MOST_PRESSES = 6;

const REQUEST_OF_BUTTON = {
  keep: 'keep-stick',
  restore: 'restore-kept',
  'test-tone': 'test-tone',
  identify: 'identify',
  'test-lamps': 'test-lamps',
  'save-report': 'save-report',
  restart: 'restart',
  exit: 'quit',
} as const;

/** Decides what the operator screen shows and allows. The stage only draws it. */
export class OperatorSession {
  private readonly lock = new PinLock();
  private visit: Visit | undefined;

  constructor(private readonly owner: OperatorOwner) {}

  get isOpen(): boolean {
    return this.visit !== undefined;
  }

  fromStage(message: FromStage): void {
    if (message.type === 'operator') void this.act(message.action);
    const isQuitKey = message.type === 'key' && message.control && message.key.toLowerCase() === 'q';
    if (isQuitKey) this.quitKeyPressed();
  }

  quitKeyPressed(): void {
    if (this.access === 'open') void this.owner.ask({ type: 'quit' });
  }

  /** Alt+F4, or the like. */
  triedToLeave(): void {
    const { owner } = this;
    if (!isLocked(owner.start, owner.settings())) owner.announce(waysOut(owner.start, owner.settings()));
  }

  close(): void {
    const { visit } = this;
    if (!visit) return;
    clearInterval(visit.timer);
    this.visit = undefined;
    this.owner.show(null);
  }

  private get access(): OperatorView['access'] {
    const settings = this.owner.settings();
    if (this.visit?.unlockedWith === settings['operator.pin'] || !isLocked(this.owner.start, settings))
      return 'open';
    return settings['operator.pin'] ? 'needs-pin' : 'read-only';
  }

  private async act(action: OperatorAction): Promise<void> {
    if (action.do === 'close') {
      this.close();
      return;
    }
    if (action.do === 'open' && !this.visit) {
      this.visit = {
        remark: '',
        presses: [],
        idleSeconds: 0,
        timer: setInterval(() => this.tick(), REFRESH_MS),
      };
      this.followPresses(this.visit).catch(() => undefined);
    }
    const { visit } = this;
    if (!visit) return;
    visit.idleSeconds = 0;
    if (action.do === 'key') this.owner.keyPressed(action.key, action.code);
    if (action.do === 'stay' || action.do === 'key') return;
    try {
      visit.remark = (await this.perform(action, visit)) ?? '';
    } catch (thrown) {
      visit.remark = causeOf(thrown);
    }
    this.show();
  }

  private async followPresses(visit: Visit): Promise<void> {
    for (let after: number | undefined; visit === this.visit;) {
      const { next, happenings } = await this.owner.ask({ type: 'watch-devices', candidates: [], after });
      const time = this.owner.facts().clock.time.slice(-8);
      const lines = happenings.map((happening) => `${time}  ${describeHappening(happening)}`);
      [after, visit.presses] = [next, [...lines.reverse(), ...visit.presses].slice(0, MOST_PRESSES)];
      if (lines.length) this.show();
    }
  }

  private show(): void {
    const { visit, owner, access } = this;
    const wait = access === 'needs-pin' ? this.lock.wait : undefined;
    if (visit) owner.show({ ...owner.facts(), access, presses: visit.presses, remark: wait ?? visit.remark });
  }

  private tick(): void {
    if (this.visit && ++this.visit.idleSeconds > this.owner.settings()['operator.closeSeconds']) this.close();
    else this.show();
  }

  /** Gives what to remark. */
  private async perform(action: OperatorAction, visit: Visit): Promise<string | undefined> {
    const { owner, access } = this;
    if (action.do === 'unlock' && access === 'needs-pin') {
      const hashed = owner.settings()['operator.pin'];
      const refusal = this.lock.open(action.pin, hashed);
      if (!refusal) visit.unlockedWith = hashed;
      return this.lock.wait ? undefined : refusal;
    }
    if (access !== 'open') return action.do === 'open' ? undefined : 'That needs the PIN.';
    if (action.do === 'set')
      await owner.ask({ type: 'change-setting', key: action.key, value: action.value });
    if (!(action.do in REQUEST_OF_BUTTON)) return undefined;
    const answer = await owner.ask({ type: REQUEST_OF_BUTTON[action.do as keyof typeof REQUEST_OF_BUTTON] });
    if (action.do === 'identify') this.close();
    return answer ?? undefined;
  }
}
