import { causeOf } from '../../core/problem';
import type { OperatorAction, OperatorView } from '../../core/stage/operator';
import type { Keeper } from '../keep/keeper';
import type { SettingKey, Settings } from '../store/settings-table';
import { PinLock } from './pin';
import { isLocked, waysOut } from './ways-out';

export interface OperatorOwner {
  start: { kiosk: boolean };
  settings(): Settings;
  keeper(): Keeper | undefined;
  facts(): Omit<OperatorView, 'access' | 'remark'>;
  show(view: OperatorView | null): void;
  announce(text: string): void;
  changeSetting(key: SettingKey, value: unknown): Promise<void>;
  playTestTone(): void;
  quit(): void;
}

const REFRESH_MS = 1000;

/** The operator screen's mind. The stage only draws it, so what is allowed is decided here. */
export class Operator {
  private readonly lock = new PinLock();
  private visit:
    { isUnlocked: boolean; remark: string; idleSeconds: number; timer: NodeJS.Timeout } | undefined;

  constructor(private readonly owner: OperatorOwner) {}

  get isOpen(): boolean {
    return this.visit !== undefined;
  }

  async act(action: OperatorAction): Promise<void> {
    if (action.do === 'close') {
      this.close();
      return;
    }
    if (action.do === 'open')
      this.visit ??= {
        isUnlocked: false,
        remark: '',
        idleSeconds: 0,
        timer: setInterval(() => this.tick(), REFRESH_MS),
      };
    const { visit } = this;
    if (!visit) return;
    visit.idleSeconds = 0;
    if (action.do === 'stay') return;
    try {
      visit.remark = (await this.perform(action, visit)) ?? '';
    } catch (thrown) {
      visit.remark = causeOf(thrown);
    }
    this.refreshStage();
  }

  /** Ctrl+Q. */
  askToQuit(): void {
    if (this.access === 'open') this.owner.quit();
  }

  /** Alt+F4, or the like. */
  triedToLeave(): void {
    const { owner } = this;
    if (!isLocked(owner.start, owner.settings())) owner.announce(waysOut(owner.start, owner.settings()));
  }

  refreshStage(): void {
    const { visit, owner, access } = this;
    if (visit) owner.show({ ...owner.facts(), access, remark: visit.remark });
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
    if (this.visit?.isUnlocked || !isLocked(this.owner.start, settings)) return 'open';
    return settings['operator.pin'] ? 'needs-pin' : 'read-only';
  }

  private tick(): void {
    if (this.visit && ++this.visit.idleSeconds > this.owner.settings()['operator.closeSeconds']) this.close();
    else this.refreshStage();
  }

  /** Gives what to remark. */
  private async perform(action: OperatorAction, visit: { isUnlocked: boolean }): Promise<string | undefined> {
    const { owner, access } = this;
    if (action.do === 'unlock' && access === 'needs-pin') {
      const refusal = this.lock.open(action.pin, owner.settings()['operator.pin']);
      visit.isUnlocked = !refusal;
      return refusal;
    }
    if (access !== 'open') return action.do === 'open' ? undefined : 'That needs the PIN.';
    if (action.do === 'set') await owner.changeSetting(action.key, action.value);
    else if (action.do === 'keep') owner.keeper()?.confirm();
    else if (action.do === 'restore') await owner.keeper()?.restore();
    else if (action.do === 'test-tone') owner.playTestTone();
    else if (action.do === 'exit') owner.quit();
    return undefined;
  }
}
