import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds on one clock for every thread. */
export const now = () => Number(process.hrtime.bigint()) / 1e6;

/** Gives the first truthy result. The limit is only there to end a test that would hang. */
export async function until(what, condition, limitMs = 40_000) {
  const deadline = now() + limitMs;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (now() > deadline) throw new Error(`gave up waiting for ${what}`);
    await sleep(10);
  }
}

export async function endProcess(child, signal = 'SIGTERM') {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const ended = once(child, 'exit');
  child.kill(signal);
  const force = setTimeout(() => child.kill('SIGKILL'), 10_000);
  await ended;
  clearTimeout(force);
}
