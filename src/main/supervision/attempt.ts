import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { finished } from 'node:stream/promises';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { INSTALL_ROOT, INSTALL_ROOT_VARIABLE } from '../system/app-files';
import { keepLastWords } from './last-words';
import { BEAT_MS, STOP, type ToSupervisor } from './launch-options';

export interface Launch {
  program: string;
  args: string[];
  env?: Record<string, string | undefined>;
  /** The program itself may not run on this machine, which is then no fault of the app in it. */
  mayBeUnusable?: true;
}

export interface AttemptOutcome {
  /** What the player asked for. With none, it crashed or hung. */
  wish: 'quit' | 'restart' | undefined;
  /** It got as far as a picture. */
  wasUp: boolean;
  /** Its program never got as far as Vitrine's code and the display. */
  couldNotRun: boolean;
  lackedDisplay: boolean;
  cause: string;
}

/** Before the first picture, a large card may hold the player for longer. */
const START_PATIENCE = 5;
const STOP_PATIENCE_BEATS = 8;
const LAST_OUTPUT_MS = 500;
const NO_DISPLAY = /Missing X server|cannot open display|platform failed to initialize/i;

/** Windows ends a process's children with it. */
const HAS_GROUPS = process.platform !== 'win32';

/** Runs the player once, until it ends, hangs, or `stopping` ends it. Nothing that it started outlives it. */
export async function attempt(
  launch: Launch,
  hangSeconds: number,
  stopping: AbortSignal,
): Promise<AttemptOutcome> {
  const child = spawn(launch.program, launch.args, {
    env: { ...process.env, ...launch.env, [INSTALL_ROOT_VARIABLE]: INSTALL_ROOT },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    detached: HAS_GROUPS,
  });
  const streams = [child.stdout, child.stderr] as [Readable, Readable];
  const lastWords = keepLastWords(streams[1]);
  streams[0].on('data', (chunk: Buffer) => process.stdout.write(chunk));
  const heard = new Set<ToSupervisor>();
  // Counted, not read from a clock, so that a machine's sleep is not taken for a hang.
  const beats = { all: 0, silent: 0, ending: 0 };
  child.on('message', (message: ToSupervisor) => {
    heard.add(message);
    beats.silent = 0;
  });

  const findHang = (): string | undefined => {
    const isEnding = stopping.aborted || heard.has('quit') || heard.has('restart');
    if (isEnding && ++beats.ending > STOP_PATIENCE_BEATS) return 'it did not end';
    if (heard.has('up'))
      return ++beats.silent > hangSeconds ? `it did not answer for ${hangSeconds} s` : undefined;
    const patience = hangSeconds * START_PATIENCE;
    return ++beats.all > patience ? `it showed no picture in ${patience} s` : undefined;
  };
  let cause: string | undefined;
  const watch = setInterval(() => (cause ??= findHang()) && child.kill('SIGKILL'), BEAT_MS);
  const stop = (): void => {
    if (child.connected) child.send(STOP, () => undefined);
  };
  // Until it listens, there is nothing to save.
  const stopOrKill = (): void => (heard.size ? stop() : void child.kill('SIGKILL'));
  stopping.addEventListener('abort', stopOrKill);
  child.on('message', () => stopping.aborted && stop());
  if (stopping.aborted) stopOrKill();

  await once(child, 'exit').catch((thrown: unknown) => (cause = (thrown as Error).message));
  clearInterval(watch);
  stopping.removeEventListener('abort', stopOrKill);
  try {
    if (HAS_GROUPS && child.pid) process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It left nothing behind.
  }
  await Promise.race([
    Promise.allSettled(streams.map((stream) => finished(stream))),
    sleep(LAST_OUTPUT_MS, undefined, { ref: false }),
  ]);
  for (const stream of streams) stream.destroy();

  const [wasUp, wasKilled] = [heard.has('up'), child.signalCode === 'SIGKILL'];
  const ending = child.signalCode ?? `exit code ${child.exitCode ?? ''}`;
  const words = wasKilled ? undefined : lastWords(!heard.size && launch.mayBeUnusable === true);
  const lackedDisplay = NO_DISPLAY.test(words ?? '');
  return {
    wish: (['quit', 'restart'] as const).find((wish) => heard.has(wish)),
    wasUp,
    couldNotRun: launch.mayBeUnusable === true && !wasUp && !wasKilled && (!heard.size || lackedDisplay),
    lackedDisplay,
    cause: cause ?? words ?? `it ended with ${ending}`,
  };
}
