import type { Log } from '../../core/events';
import { causeOf } from '../../core/problem';
import { runChild } from '../system/child-process';
import { runPowerShell } from '../system/powershell';
import { isX11 } from './screens';

const PATIENCE = { timeoutMs: 15_000 };

const xset = (...args: string[]): Promise<string> => runChild('xset', args, PATIENCE);

/** WM_SYSCOMMAND with SC_MONITORPOWER, to every window. Since Windows 8 only input wakes it, so the mouse is nudged. */
const windowsScript = (isOn: boolean): string =>
  `$u = Add-Type -PassThru -Name U -MemberDefinition '[DllImport("user32")] public static extern bool PostMessage(IntPtr h, int m, IntPtr w, IntPtr l); [DllImport("user32")] public static extern void mouse_event(int f, int x, int y, int d, IntPtr e);'; ` +
  (isOn
    ? '$u::PostMessage(0xFFFF, 0x112, 0xF170, -1); $u::mouse_event(1, 0, 1, 0, 0); $u::mouse_event(1, 0, -1, 0, 0)'
    : '$u::PostMessage(0xFFFF, 0x112, 0xF170, 2)');

/** Puts the monitor to sleep and wakes it. The stage turns black in any case. */
export class MonitorPower {
  isAsleep = false;
  private work: Promise<void>;
  /** Forcing it off also lets it time out, which has to be taken back. */
  private hadTimeouts = true;

  constructor(
    private readonly log: Log,
    /** A kiosk's monitor never times out, and a player that was killed may have left it asleep. */
    isKiosk: boolean,
  ) {
    this.work = (
      isKiosk && isX11() ? xset('s', 'off', 'dpms', 'force', 'on', '-dpms') : Promise.resolve()
    ).then(
      () => undefined,
      () => undefined,
    );
  }

  close(): Promise<void> {
    this.set(true);
    return this.work;
  }

  set(isOn: boolean): void {
    if (isOn !== this.isAsleep) return;
    this.isAsleep = !isOn;
    this.work = this.work
      .then(() => this.command(isOn))
      .catch((thrown: unknown) => {
        if (!isOn)
          this.log({
            type: 'status',
            text: `The monitor cannot be put to sleep (${causeOf(thrown)}), so it shows black.`,
          });
      });
  }

  private async command(isOn: boolean): Promise<void> {
    if (process.platform === 'win32') await runPowerShell(windowsScript(isOn), PATIENCE.timeoutMs);
    else if (!isX11()) throw new Error('that needs X11 or Windows');
    else if (isOn) await xset('dpms', 'force', 'on', ...(this.hadTimeouts ? [] : ['-dpms']));
    else {
      const state = /DPMS is (Enabled|Disabled)/.exec(await xset('q'))?.[1];
      if (!state) throw new Error('this display has no power management');
      this.hadTimeouts = state === 'Enabled';
      await xset('dpms', 'force', 'off');
    }
  }
}
