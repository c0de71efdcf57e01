import { app, type ProcessMetric } from 'electron';
import { killProcess } from '../system/kill-process';

/** Chromium starts it again when it is next needed. */
function restartService(isIt: (metric: ProcessMetric) => boolean): void {
  for (const metric of app.isReady() ? app.getAppMetrics() : []) if (isIt(metric)) killProcess(metric.pid);
}

export const restartSoundService = (): void =>
  restartService(({ serviceName }) => serviceName === 'audio.mojom.AudioService');

export const restartGraphics = (): void => restartService(({ type }) => type === 'GPU');
