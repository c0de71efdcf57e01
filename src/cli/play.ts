import type { Command } from 'commander';
import { hasDisplay } from '../main/display/screens';
import type { Settings } from '../main/settings/settings-table';
import { attempt } from '../main/supervision/attempt';
import { installedElectron } from '../main/supervision/find-electron';
import type { PlayOptions } from '../main/supervision/launch-options';
import { inBrowser, inElectron, type Launcher } from '../main/supervision/launches';
import { claimDataFolder } from '../main/supervision/only-player';
import { NO_SANDBOX_HERE, sandboxRepair } from '../main/supervision/sandbox';
import { onStopSignal } from '../main/supervision/signals';
import { CannotStart, Supervisor } from '../main/supervision/supervisor';
import { cardFolder, contextOf, EXIT } from './context/context';

interface Options {
  windowed?: true;
  browser?: true;
  kiosk?: true;
  giveUp?: true;
  fallback?: string;
}

/** Electron's own words for a missing sandbox do not say what to type. */
async function sandboxAdvice(): Promise<string> {
  const electron = installedElectron();
  const repair = electron && process.getuid?.() !== 0 && (await sandboxRepair(electron));
  return repair ? `${NO_SANDBOX_HERE}. To mend that, run: ${repair}` : '';
}

async function play(
  options: PlayOptions,
  flags: Options,
  settings: Settings,
  stopping: AbortSignal,
): Promise<void> {
  const supervise = (launcher: Launcher): Promise<void> =>
    new Supervisor({ ...options, givesUp: flags.giveUp ?? false }, (options) =>
      attempt(launcher(options), settings['recovery.hangSeconds'], stopping),
    ).run(stopping);
  if (hasDisplay() && !flags.browser) {
    try {
      await supervise(await inElectron(options.dataDir, settings['browser.flags']));
      return;
    } catch (thrown) {
      const advice = await sandboxAdvice();
      if (!(thrown instanceof CannotStart)) throw advice ? new Error(advice, { cause: thrown }) : thrown;
      console.log(
        `Electron cannot be used: ${advice ? `${advice}\n` : `${thrown.message}. `}A browser is tried instead.`,
      );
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
    .option('--kiosk', 'lock the player for the public: Ctrl+Q does nothing, and leaving needs the PIN')
    .option('--give-up', 'exit with the cause if even safe mode shows nothing, in place of trying for ever')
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
      await play(options, flags, store.current, stopping.signal).finally(stopListening);
      if (options.kiosk && stopping.signal.aborted) process.exitCode = EXIT.failed;
    });
}
