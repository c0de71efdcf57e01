import type { Device, DeviceLog } from '../devices/drivers/device-log';
import type { PulseWatch } from './pulse-watch';

const DEVICE: Device = {
  name: 'the sound device',
  setting: 'sound.output',
  fix: 'Clips play on without sound.',
};
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 60_000;

/** Tells of a sound device that takes no samples, and gives Chromium a new start with it now and then. */
export class StalledSound {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly log: DeviceLog,
    private readonly pulse: Pick<PulseWatch, 'look' | 'isUnanswered'>,
    private readonly restartSoundService?: () => void,
  ) {}

  begin(): void {
    clearTimeout(this.timer);
    this.log.fails(DEVICE, 'it takes no samples');
    void this.pulse.look();
    this.retryAfter(FIRST_WAIT_MS);
  }

  end(): void {
    this.log.works(DEVICE);
    this.forget();
  }

  /** A new stage finds out for itself. */
  forget(): void {
    clearTimeout(this.timer);
    this.log.forget(DEVICE);
  }

  private retryAfter(ms: number): void {
    this.timer = setTimeout(() => {
      // A service that starts while the server is frozen gives it up. `PulseWatch` tells when that is back.
      if (!this.pulse.isUnanswered) this.restartSoundService?.();
      this.retryAfter(Math.min(LONGEST_WAIT_MS, 2 * ms));
    }, ms).unref();
  }
}
