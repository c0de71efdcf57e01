import type { Command } from 'commander';
import { hasDisplay } from '../main/display/screens';
import { attempt } from '../main/supervision/attempt';
import type { PlayOptions } from '../main/supervision/handover';
import { inBrowser, inElectron, type Launcher } from '../main/supervision/launches';
import { claimDataFolder } from '../main/supervision/only-player';
import { onStopSignal } from '../main/supervision/signals';
import { CannotStart, Supervisor } from '../main/supervision/supervisor';
import { cardFolder, contextOf, EXIT } from './common';

interface Options {
  windowed?: true;
  browser?: true;
  kiosk?: true;
  fallback?: string;
}

async function play(
  options: PlayOptions,
  wantsBrowser: boolean,
  hangSeconds: number,
  stopping: AbortSignal,
): Promise<void> {
  const supervise = (launcher: Launcher): Promise<void> =>
    new Supervisor(options, (handover) => attempt(launcher(handover), hangSeconds, stopping)).run(stopping);
  if (hasDisplay() && !wantsBrowser) {
    try {
      await supervise(await inElectron(options.dataDir));
      return;
    } catch (thrown) {
      if (!(thrown instanceof CannotStart)) throw thrown;
      console.log(`Electron cannot be used: ${thrown.message}. A browser is tried instead.`);
    }
  }
  await supervise(inBrowser);
}

export function addPlay(program: Command): void {
  program
    .command('play')
    .description('play a card full screen; with no card, watch for sticks')
    .argument('[CARD]', 'the folder or stick')
    .option('--windowed', 'play in a window')
    .option('--browser', 'use an installed Chromium, Chrome or Edge in place of Electron')
    .option('--fallback <CARD>', 'a card to play while there is no stick')
    .option('--kiosk', 'as install-kiosk starts it: only the PIN leads out, and only that exits with 0')
    .action(async (card: string | undefined, flags: Options, command: Command) => {
      const { dataDir, overrides, store } = contextOf(command);
      const options: PlayOptions = {
        dataDir,
        overrides,
        card: card === undefined ? card : cardFolder(card),
        fallback: flags.fallback === undefined ? undefined : cardFolder(flags.fallback),
        windowed: flags.windowed ?? false,
        kiosk: flags.kiosk ?? false,
      };
      await claimDataFolder(dataDir);
      // A terminal that has gone away must not stop the sign.
      process.stdout.on('error', () => undefined);
      const stopping = new AbortController();
      const stopListening = onStopSignal(() => stopping.abort());
      await play(
        options,
        flags.browser ?? false,
        store.current['recovery.hangSeconds'],
        stopping.signal,
      ).finally(stopListening);
      if (options.kiosk && stopping.signal.aborted) process.exitCode = EXIT.failed;
    });
}
