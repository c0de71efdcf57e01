import { isProcessAlive } from '../system/system-errors';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LAUNCHER_CHECK_MS = 1000;

/** Names the process of a packaged program that waits for this one, and cannot pass a signal on. */
export const LAUNCHER_VARIABLE = 'VITRINE_LAUNCHER';

/** Calls `stop` when the user or the system asks this process to end. Gives the way to stop listening. */
export function onStopSignal(stop: () => void): () => void {
  // The settings library raises each signal again, which would be taken for an impatient second one.
  for (const signal of STOP_SIGNALS) process.removeAllListeners(signal).on(signal, stop);
  const launcher = Number(process.env[LAUNCHER_VARIABLE]);
  const watch = launcher
    ? setInterval(() => isProcessAlive(launcher) || stop(), LAUNCHER_CHECK_MS)
    : undefined;
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    clearInterval(watch);
  };
}
