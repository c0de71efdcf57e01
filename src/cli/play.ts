import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { refuseSecondPlayer } from '../main/player/local-socket';
import type { PlayOptions } from '../main/player/start-player';
import { contextOf } from './common';
import { playInBrowser } from './launch/in-browser';
import { CannotStart, playInElectron } from './launch/in-electron';

interface Options {
  windowed?: true;
  browser?: true;
  fallback?: string;
}

function cardFolder(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) return resolve(path);
  throw new Error(
    found ? `${path} is a file. Name the folder that holds it.` : `there is no folder ${path}.`,
  );
}

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

export function addPlay(program: Command): void {
  program
    .command('play')
    .description('play a card full screen; with no card, watch for sticks')
    .argument('[CARD]', 'the folder or stick')
    .option('--windowed', 'play in a window')
    .option('--browser', 'use an installed Chromium, Chrome or Edge in place of Electron')
    .option('--fallback <CARD>', 'a card to play while there is no stick')
    .action(async (card: string | undefined, flags: Options, command: Command) => {
      const { dataDir, overrides, store } = contextOf(command);
      const options: PlayOptions = {
        dataDir,
        overrides,
        card: cardFolder(card),
        fallback: cardFolder(flags.fallback),
        windowed: flags.windowed ?? false,
      };
      await refuseSecondPlayer(dataDir);
      if (hasDisplay() && !flags.browser) {
        try {
          await playInElectron(options);
          return;
        } catch (thrown) {
          if (!(thrown instanceof CannotStart)) throw thrown;
          console.log(`Electron cannot be used: ${thrown.message}. A browser is tried instead.`);
        }
      }
      await playInBrowser(options, store, hasDisplay());
    });
}
