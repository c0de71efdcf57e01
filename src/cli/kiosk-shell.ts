import { rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { causeOf } from '../core/problem';
import { shellFailureFile } from '../main/store/data-folder';
import { LAUNCHER_VARIABLE, onStopSignal } from '../main/supervision/signals';
import { appFile } from '../main/system/app-files';
import { runChild, startChild } from '../main/system/child-process';
import { contextOf, EXIT } from './context/context';

const RESTART_MS = 1000;

/** Gives true once the operator has left, and false if `signal` has ended it. */
async function playUntilOperatorLeaves(
  args: string[],
  dataDir: string,
  signal: AbortSignal,
): Promise<boolean> {
  while (!signal.aborted) {
    const supervisor = startChild(
      process.execPath,
      [appFile('dist', 'cli.cjs'), 'play', '--kiosk', ...args],
      {
        signal,
        env: { [LAUNCHER_VARIABLE]: undefined },
      },
    );
    supervisor.output.on('data', (chunk: Buffer) => process.stdout.write(chunk));
    const cause = await supervisor.finished.then(() => undefined, causeOf);
    if (cause === undefined) return true;
    // A shell has no console, so "vitrine doctor" reads the cause from here.
    await writeFile(shellFailureFile(dataDir), cause).catch(() => undefined);
    await sleep(RESTART_MS, undefined, { signal }).catch(() => undefined);
  }
  return false;
}

export function addKioskShell(program: Command): void {
  program
    .command('kiosk-shell')
    .description(
      'what a Windows kiosk runs in place of the desktop: "play --kiosk", again and again until the operator leaves',
    )
    .option('--log-off', 'then log the user off')
    .action(async ({ logOff }: { logOff?: true }, command: Command) => {
      const { dataDir, overrides } = contextOf(command);
      const settings = Object.entries(overrides).flatMap(([key, value]) => [
        '--set',
        `${key}=${String(value)}`,
      ]);
      process.stdout.on('error', () => undefined);
      const stopping = new AbortController();
      const stopListening = onStopSignal(() => stopping.abort());
      const hasLeft = await playUntilOperatorLeaves(
        ['--data-dir', dataDir, ...settings],
        dataDir,
        stopping.signal,
      );
      stopListening();
      await rm(shellFailureFile(dataDir), { force: true }).catch(() => undefined);
      if (!hasLeft) process.exitCode = EXIT.failed;
      else if (logOff && process.platform === 'win32') await runChild('shutdown', ['/l']);
    });
}
