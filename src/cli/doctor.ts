import type { Command } from 'commander';
import { printable } from '../core/events';
import { takeInventory } from '../main/devices/inventory';
import { loadNatives } from '../main/devices/natives';
import { checkClock, checkDevices, checkDisk, checkSound } from '../main/doctor/machine';
import { checkDecoding, checkDisplay, checkFfmpeg } from '../main/doctor/picture';
import { broken, type Result } from '../main/doctor/result';
import { askPlayer, describePlayer } from '../main/player/local-socket';
import { engineFor } from './card-access';
import { contextOf, EXIT, type Context } from './common';
import { readSettings } from './settings';

async function examine(context: Context): Promise<Record<string, Result>> {
  const { dataDir } = context;
  const { tools } = engineFor(context);
  const [settings, player, states, inventory] = await Promise.all([
    readSettings(context),
    describePlayer(dataDir),
    askPlayer(dataDir, { type: 'device-states' }),
    takeInventory(loadNatives(), tools),
  ]);
  return {
    ...(player?.safeMode && {
      player: broken(
        `it is in safe mode. ${player.safeMode}`,
        'Mend that, or install an update. "reboot" in the shell tries again.',
      ),
    }),
    display: await checkDisplay(player, settings['display.screen']),
    'hardware decoding': await checkDecoding(player),
    ffmpeg: await checkFfmpeg(tools),
    sound: await checkSound(inventory, player, settings['sound.volume']),
    devices: await checkDevices(inventory, (states?.result ?? {}) as Record<string, string>, settings),
    'disk space': await checkDisk(dataDir, settings['media.cacheMegabytes']),
    clock: await checkClock(dataDir, settings['clock.offsetMs']),
  };
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description(
      'check the display, decoding, ffmpeg, sound, devices, disk and clock, and say how to mend each',
    )
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: true }, command: Command) => {
      const checks = Object.entries(await examine(contextOf(command))).map(([name, result]) => ({
        name,
        ...result,
      }));
      if (checks.some(({ state }) => state === 'error')) process.exitCode = EXIT.failed;
      if (json) {
        console.log(JSON.stringify({ checks }));
        return;
      }
      for (const { name, state, found, fix } of checks) {
        console.log(printable(`${state.padEnd(8)} ${name}: ${found}`));
        if (fix) console.log(`${' '.repeat(8)} Fix: ${fix}`);
      }
    });
}
