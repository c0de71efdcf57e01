import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf, quote } from '../../core/problem';
import type { ScreenChoice } from '../../core/stage/operator';
import type { PlayerDescription } from '../control/requests';
import { describeScreens, hasDisplay, isX11 } from '../display/screens';
import { parseOutputs, xrandr } from '../display/x-outputs';
import { lastSession } from '../kiosk/installed';
import { bundledPath, type Tools } from '../media/tools';
import { installedElectron } from '../supervision/find-electron';
import { NO_SANDBOX_HERE, sandboxRepair } from '../supervision/sandbox';
import { runChild } from '../system/child-process';
import { errorCode } from '../system/system-errors';
import { START_KIOSK } from './player';
import { broken, doubtful, fine, type CheckResult } from './result';

const DRIVERS =
  'Install the VA-API driver: intel-media-va-driver for Intel, mesa-va-drivers for AMD. Without it, keep video to 1080p or less.';

function judgeScreens(screens: ScreenChoice[], wanted: string): CheckResult {
  const found = screens
    .map(({ name, about, isInUse }) => `${quote(name)} at ${about}${isInUse ? ' (in use)' : ''}`)
    .join(', ');
  if (!screens.length)
    return broken('no screen is connected', 'Plug one in and switch it on. The player follows it.');
  const text = wanted.trim().toLowerCase();
  const isThere = /^\d+$/.test(text)
    ? Number(text) <= screens.length
    : screens.some(({ name }) => name.toLowerCase().includes(text));
  return isThere
    ? fine(found)
    : doubtful(
        `${found}; display.screen names "${wanted}", which is not there`,
        'Plug it in, or set display.screen to one of these.',
      );
}

export async function checkDisplay(
  player: PlayerDescription | undefined,
  wanted: string,
): Promise<CheckResult> {
  if (player?.screens.length) return judgeScreens(player.screens, wanted);
  if (player?.showing?.hasStage && !hasDisplay())
    return fine('the player has one, and cannot list its screens');
  if (!hasDisplay())
    return broken(
      'there is no display here',
      'Run this from a desktop, or make the machine start into Vitrine: sudo vitrine install-kiosk',
    );
  if (!isX11()) {
    if (process.platform !== 'linux') return fine('the desktop; a running player lists its screens');
    return doubtful(
      'a Wayland desktop, which may not let Vitrine choose a screen or put it to sleep',
      'For a sign, use install-kiosk, which has its own X session.',
    );
  }
  try {
    return judgeScreens(
      describeScreens(
        parseOutputs(await xrandr('--current')).filter(({ isConnected }) => isConnected),
        wanted,
      ),
      wanted,
    );
  } catch (thrown) {
    if (errorCode(thrown) === 'ENOENT')
      return doubtful('X11, but its screens cannot be listed', 'Install x11-xserver-utils.');
    return broken(
      `the display does not answer (${causeOf(thrown)})`,
      'Check DISPLAY, or run this from the desktop itself.',
    );
  }
}

/** For a kiosk whose player has no screen to tell of. Its display is not this command's. */
export function checkKioskDisplay(player: PlayerDescription | undefined): CheckResult {
  if (player)
    return broken(
      'the player finds no screen',
      'Plug one in and switch it on. If one is on, install x11-xserver-utils.',
    );
  const { failure } = lastSession();
  return failure
    ? broken(
        `the kiosk's X session failed: ${failure}`,
        'Mend that, and it starts by itself. "journalctl -u vitrine" has its last lines.',
      )
    : doubtful(
        "the kiosk's X session has no player yet, or does not run",
        `If it is not starting, start it: ${START_KIOSK}`,
      );
}

/** Undefined where there is nothing to mend. */
export async function checkSandbox(): Promise<CheckResult | undefined> {
  const electron = installedElectron();
  const repair = electron && (await sandboxRepair(electron));
  if (!repair) return undefined;
  // Root plays with no sandbox.
  return (process.getuid?.() === 0 ? doubtful : broken)(
    `${NO_SANDBOX_HERE}, so it does not start for an ordinary user`,
    `Run: ${repair}`,
  );
}

export async function checkDecoding(player: PlayerDescription | undefined): Promise<CheckResult> {
  const codecs = player?.hardwareCodecs;
  if (codecs?.length) return fine(`in use for ${codecs.join(', ')}`);
  const isLinux = process.platform === 'linux';
  const hasCard =
    !isLinux || (await readdir('/dev/dri').catch(() => [])).some((name) => name.startsWith('renderD'));
  if (!hasCard)
    return doubtful(
      'there is no graphics card, so the processor decodes',
      'Keep video to 720p, or 1080p on a fast processor.',
    );
  if (codecs)
    return doubtful(
      'not in use, so the processor decodes',
      isLinux ? DRIVERS : "Install the graphics card's own driver.",
    );
  return doubtful('only a running player can tell', 'Start "vitrine play", and run this again beside it.');
}

export async function checkFfmpeg(tools: Tools): Promise<CheckResult> {
  const install = process.platform === 'linux' ? 'sudo apt-get install ffmpeg' : 'winget install Gyan.FFmpeg';
  try {
    const [{ path }, probe] = await Promise.all([tools.ffmpeg(), tools.ffprobe()]);
    const version = /version (\S+)/.exec(await runChild(path, ['-version']))?.[1] ?? '';
    const isBundled = (used: string, tool: 'ffmpeg' | 'ffprobe'): boolean =>
      used.toLowerCase().startsWith(join(bundledPath(tool) ?? '\0').toLowerCase());
    if (!isBundled(path, 'ffmpeg') && !isBundled(probe, 'ffprobe'))
      return fine(`${path}, version ${version}`);
    return doubtful(
      "the bundled one is in use. It is years old, gets no security fixes, and reads strangers' files",
      `Install a current one: ${install}`,
    );
  } catch (thrown) {
    return broken(`${causeOf(thrown).split('. ')[0] ?? ''}, so no video can play`, `Install it: ${install}`);
  }
}
