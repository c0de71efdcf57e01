const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Calls `stop` when the user or the system asks this process to end. Gives the way to stop listening. */
export function onStopSignal(stop: () => void): () => void {
  // The settings library raises each signal again, which would be taken for an impatient second one.
  for (const signal of STOP_SIGNALS) process.removeAllListeners(signal).on(signal, stop);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  };
}
