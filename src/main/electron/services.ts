import { app, type ProcessMetric } from 'electron';

export function killProcess(pid: number): void {
  try {
    // Zero would mean the whole group.
    if (pid) process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** Chromium starts it again when it is next needed. */
function restartService(isIt: (metric: ProcessMetric) => boolean): void {
  for (const metric of app.isReady() ? app.getAppMetrics() : []) if (isIt(metric)) killProcess(metric.pid);
}

export const restartSoundService = (): void =>
  restartService(({ serviceName }) => serviceName === 'audio.mojom.AudioService');

export const restartGraphics = (): void => restartService(({ type }) => type === 'GPU');
