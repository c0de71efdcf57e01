import type { Command } from 'commander';
import { printable } from '../core/events';
import { causeOf } from '../core/problem';
import { askPlayer } from '../main/control/local-socket';
import type { PlayerDescription } from '../main/control/requests';
import { loadNatives } from '../main/devices/drivers/natives';
import { checkGroup } from '../main/doctor/group';
import { takeInventory } from '../main/doctor/inventory';
import { checkClock, checkDevices, checkDisk } from '../main/doctor/machine';
import {
  checkDecoding,
  checkDisplay,
  checkFfmpeg,
  checkKioskDisplay,
  checkSandbox,
} from '../main/doctor/picture';
import { checkAbsentPlayer, checkRunningPlayer } from '../main/doctor/player';
import { broken, type CheckResult } from '../main/doctor/result';
import { checkSound } from '../main/doctor/sound';
import { isLinuxKioskFolder } from '../main/kiosk/installed';
import type { Settings } from '../main/settings/settings-table';
import { listSinks } from '../main/sound/pulse';
import { engineFor } from './context/card-access';
import { contextOf, EXIT, type Context } from './context/context';
import { readSettings } from './context/settings-access';

interface Interview {
  verdict: CheckResult;
  player?: PlayerDescription | undefined;
  settings: Settings;
  deviceStates: Record<string, string>;
}

/** A player that does not answer is a finding, and the other checks go on. */
async function interviewPlayer(context: Context): Promise<Interview> {
  const { dataDir, store } = context;
  try {
    const [settings, player, states] = await Promise.all([
      readSettings(context),
      askPlayer(dataDir, { type: 'describe-player' }),
      askPlayer(dataDir, { type: 'device-states' }),
    ]);
    const verdict = player ? checkRunningPlayer(player) : checkAbsentPlayer(dataDir);
    return { verdict, player, settings, deviceStates: states ?? {} };
  } catch (thrown) {
    const fix = 'Its supervisor should start it again. If this stays, restart the machine.';
    const verdict = broken(`one runs, but cannot be asked (${causeOf(thrown)})`, fix);
    return { verdict, settings: store.current, deviceStates: {} };
  }
}

async function examine(context: Context): Promise<Record<string, CheckResult>> {
  const { dataDir } = context;
  const { tools } = engineFor(context);
  const [{ verdict, player, settings, deviceStates }, inventory, sandbox] = await Promise.all([
    interviewPlayer(context),
    takeInventory(loadNatives(), tools),
    checkSandbox(),
  ]);
  const needsKioskSession = isLinuxKioskFolder(dataDir) && !player?.screens.length;
  const group = checkGroup(player?.group, settings);
  return {
    player: verdict,
    display: needsKioskSession
      ? checkKioskDisplay(player)
      : await checkDisplay(player, settings['display.screen']),
    // An Electron that is playing has found a way, such as an AppArmor profile of its own.
    ...(sandbox && !player?.screens.length && { sandbox }),
    'hardware decoding': await checkDecoding(player),
    ffmpeg: await checkFfmpeg(tools),
    // The player's word comes first, since this command may run as another user, or outside its session.
    sound: await checkSound(player?.sinks ?? (await listSinks()), player, settings),
    devices: await checkDevices(inventory, deviceStates, settings),
    ...(group && { group }),
    'disk space': await checkDisk(dataDir, settings['media.cacheMegabytes']),
    clock: await checkClock(dataDir, settings['clock.offsetMs']),
  };
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description(
      'check the player, display, decoding, ffmpeg, sound, devices, group, disk and clock, and say how to mend each',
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
