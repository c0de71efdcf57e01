import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../core/problem';
import { startPowerShell } from '../system/powershell';
import { errorCode, plainCause } from '../system/system-errors';
import { PLUG_IN, type Stick, type StickSource, type Warn } from './stick';
import { driveWatcherScript, parseDriveReport } from './windows-drives';

const TIMES = {
  /** The first `list` waits this long for the first report, so that the idle screen does not flash by. */
  firstListMs: 5000,
  /** Just after log-on, PowerShell can be very slow. */
  firstReportMs: 60_000,
  restartMs: 2000,
};
/** One failure is usual: a stick was pulled while it was being asked about. */
const FAILURES_TO_TELL = 3;

/** USB, CF and SD volumes, as one long-lived PowerShell reports them. */
export class WindowsSticks implements StickSource {
  readonly invitation = PLUG_IN;
  private readonly closing = new AbortController();
  private readonly firstNews = new AbortController();
  private readonly starting: Promise<void>;
  /** Undefined until the first report. */
  private sticks: Stick[] | undefined;
  private failures = 0;

  constructor(
    private readonly warn: Warn,
    private readonly times = TIMES,
  ) {
    this.starting = sleep(times.firstListMs, undefined, this.firstNews).catch(() => undefined);
    void this.keepWatching(this.closing.signal);
  }

  async list(): Promise<Stick[]> {
    await this.starting;
    return this.sticks ?? [];
  }

  close(): Promise<void> {
    this.closing.abort();
    this.firstNews.abort();
    return Promise.resolve();
  }

  private async keepWatching(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.watch(signal).catch((thrown: unknown) => {
        if (!signal.aborted)
          this.failed(errorCode(thrown) ? `PowerShell: ${plainCause(thrown)}` : causeOf(thrown));
      });
      await sleep(this.times.restartMs, undefined, { signal }).catch(() => undefined);
    }
  }

  /** It never ends well: the watcher is meant to run for as long as the player. */
  private async watch(signal: AbortSignal): Promise<never> {
    const child = startPowerShell(driveWatcherScript(process.pid), { signal });
    const lines = createInterface(child.output);
    const silence = { isTooLong: false };
    const patience = setTimeout(() => {
      silence.isTooLong = true;
      lines.close();
    }, this.times.firstReportMs).unref();
    child.output.once('close', () => lines.close());
    try {
      for await (const line of lines) {
        clearTimeout(patience);
        if (line.trim()) this.take(parseDriveReport(line));
      }
      if (silence.isTooLong) throw new Error('PowerShell does not answer');
      await child.finished;
      throw new Error('PowerShell ends for no stated reason');
    } finally {
      clearTimeout(patience);
      child.kill();
    }
  }

  private take(report: ReturnType<typeof parseDriveReport>): void {
    if (!Array.isArray(report)) {
      this.failed(report.error);
      return;
    }
    const earlier = this.sticks;
    this.sticks = report.map((stick) =>
      earlier ? (earlier.find(({ id }) => id === stick.id) ?? stick) : { ...stick, wasThereAtStart: true },
    );
    this.failures = 0;
    this.firstNews.abort();
  }

  private failed(cause: string): void {
    this.firstNews.abort();
    if (++this.failures !== FAILURES_TO_TELL) return;
    const gist = cause.trim().split(/\r?\n/)[0]?.replace(/\.$/, '') ?? '';
    const fix =
      'This user must be allowed to run PowerShell, and the service "Windows Management Instrumentation" must run.';
    this.warn('no-drives', `sticks cannot be listed (${gist}). ${fix} It is tried again by itself.`);
  }
}
