import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import type { Log } from '../../core/events';

/** Chromium gives up the graphics card at the third exit of its process, though it was ended for a stage that hung. */
const NO_CRASH_LIMIT = 'disable-gpu-process-crash-limit';
const MOST_CRASHES = 6;
const CRASHES_WITHIN_MS = 5 * 60_000;
const RETRY_HOURS = 6;

/** Takes the mark away, so that it holds for one start. */
function takeMark(path: string): boolean {
  try {
    rmSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Keeps to the graphics card, unless its process crashes by itself again and again. Make it before Electron is ready. */
export class Graphics {
  private readonly mark: string;
  private readonly isResting: boolean;

  constructor(profile: string, isSafeMode: boolean) {
    this.mark = join(profile, 'without-graphics-card');
    this.isResting = takeMark(this.mark);
    if (isSafeMode || this.isResting) app.disableHardwareAcceleration();
    app.commandLine.appendSwitch(NO_CRASH_LIMIT);
    app.disableDomainBlockingFor3DAPIs();
  }

  watch(log: Log, restartPlayer: () => void): void {
    const tell = (text: string): void => log({ type: 'status', text, fault: 'stage-stopped' });
    if (this.isResting) {
      tell(
        `The graphics driver kept crashing, so the processor draws. The driver is tried again in ${RETRY_HOURS} hours.`,
      );
      setTimeout(restartPlayer, RETRY_HOURS * 60 * 60_000).unref();
    }
    let crashes: number[] = [];
    app.on('child-process-gone', (_event, { type, reason }) => {
      if (type !== 'GPU' || reason === 'clean-exit') return;
      log({ type: 'status', text: `The GPU process ended (${reason}), and is started again.` });
      if (reason === 'killed' || this.isResting) return;
      const now = performance.now();
      crashes = [...crashes.filter((atMs) => now - atMs < CRASHES_WITHIN_MS), now];
      if (crashes.length < MOST_CRASHES) return;
      writeFileSync(this.mark, '');
      restartPlayer();
    });
  }
}
