import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { causeOf } from '../../core/problem';
import { APP_ROOT } from '../../main/app-files';
import { PLAY_OPTIONS_FLAG, STARTED_MARK, type Handover } from '../../main/player/handover';
import type { PlayOptions } from '../../main/player/start-player';
import { sandboxFlags } from '../../main/stage-link/chromium-flags';
import { findElectron } from './find-electron';
import { keepLastWords } from './last-words';
import { onStopSignal } from './signals';

/** Electron is absent, or ended before it reached the display. */
export class CannotStart extends Error {}

function cannotStart(thrown: unknown): never {
  throw new CannotStart(causeOf(thrown));
}

/** Runs the player in Electron until it ends. */
export async function playInElectron(options: PlayOptions): Promise<void> {
  const executable = await findElectron(options.dataDir).catch(cannotStart);
  const handover: Handover = { ...options, parentPid: process.pid };
  const child = spawn(
    executable,
    [...sandboxFlags(), APP_ROOT, PLAY_OPTIONS_FLAG + JSON.stringify(handover)],
    {
      // An editor's terminal sets this, and Electron would then act as plain Node.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  const lastWords = keepLastWords(child.stderr);
  const seen = { start: false, stopSignal: false };
  process.stdout.on('error', () => undefined);
  child.stdout.on('data', (chunk: Buffer) => {
    seen.start ||= chunk.includes(STARTED_MARK);
    process.stdout.write(chunk);
  });
  const stopListening = onStopSignal(() => {
    child.kill(seen.stopSignal ? 'SIGKILL' : 'SIGTERM');
    seen.stopSignal = true;
  });

  await once(child, 'close').catch(cannotStart).finally(stopListening);
  if (seen.stopSignal || (seen.start && child.exitCode === 0)) return;
  const ending = child.signalCode ?? `exit code ${child.exitCode ?? ''}`;
  if (!seen.start) cannotStart(`it did not start (${lastWords() ?? ending})`);
  throw new Error(`the player stopped unexpectedly (${ending}). Its log is in ${options.dataDir}.`);
}
