import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../core/problem';
import { startChild } from '../child-process';
import { PLUG_IN, type Stick, type StickSource, type Warn } from './stick';
import { driveWatcherScript, parseDriveReport } from './windows-drives';

const RESTART_MS = 5000;

/** USB, CF and SD volumes, as one long-lived PowerShell reports them. */
export class WindowsSticks implements StickSource {
  readonly invitation = PLUG_IN;
  private readonly closing = new AbortController();
  private sticks: Stick[] = [];

  constructor(private readonly warn: Warn) {
    void this.keepWatching(this.closing.signal);
  }

  list(): Promise<Stick[]> {
    return Promise.resolve(this.sticks);
  }

  close(): Promise<void> {
    this.closing.abort();
    return Promise.resolve();
  }

  private async keepWatching(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.watch(signal).catch((thrown: unknown) => {
        if (signal.aborted) return;
        this.warn(
          'no-drives',
          `sticks cannot be listed (${causeOf(thrown)}). Allow this user to run PowerShell.`,
        );
      });
      await sleep(RESTART_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async watch(signal: AbortSignal): Promise<void> {
    const script = Buffer.from(driveWatcherScript(process.pid), 'utf16le').toString('base64');
    const child = startChild('powershell.exe', ['-NoProfile', '-NonInteractive', '-EncodedCommand', script], {
      signal,
    });
    try {
      for await (const line of createInterface(child.output))
        if (line.trim()) this.sticks = parseDriveReport(line);
      await child.finished;
    } finally {
      child.kill();
    }
  }
}
