import { existsSync } from 'node:fs';
import type { PlayerDescription } from '../control/requests';
import { isLinuxKioskFolder, lastSession, readFailure, wayToKiosk } from '../kiosk/installed';
import { shellFailureFile } from '../store/data-folder';
import { logFolder } from '../store/event-log';
import { broken, doubtful, fine, type CheckResult } from './result';

export const START_KIOSK = 'sudo systemctl start vitrine';

export function checkRunningPlayer({ version, safeMode, showing }: PlayerDescription): CheckResult {
  if (safeMode)
    return broken(
      `it is in safe mode. ${safeMode}`,
      'Mend that, or install an update. "reboot" in the shell tries again.',
    );
  const runs = `Vitrine ${version} runs`;
  if (!showing) return doubtful(`${runs}, and is too old to say what it shows`, 'Start it again.');
  if (!showing.hasStage)
    return broken(
      `${runs}, but nothing is on screen, as it has no window`,
      'If it has just been started, wait. Otherwise see "display" below.',
    );
  if (showing.idle)
    return broken(
      `${runs}, but has no card to play. The screen says: ${showing.idle}`,
      'Plug in the stick, or put the card back. "vitrine check CARD" says what is wrong with a card.',
    );
  return fine(`${runs}, and shows ${showing.file ? `${showing.file} from ` : ''}${showing.card}`);
}

export function checkAbsentPlayer(dataDir: string): CheckResult {
  if (isLinuxKioskFolder(dataDir)) {
    const { hasOperatorLeft, failure } = lastSession();
    if (hasOperatorLeft) return broken('none runs, as the operator has left it', `Start it: ${START_KIOSK}`);
    return failure
      ? broken('none runs, as the kiosk cannot show its picture', 'See "display" below.')
      : broken('none runs', `Start it: ${START_KIOSK}. If it stops again, see: journalctl -u vitrine`);
  }
  const found = `none runs on ${dataDir}`;
  const failure = readFailure(shellFailureFile(dataDir));
  if (failure)
    return broken(
      `${found}. The kiosk's last one ended with: ${failure}`,
      'Mend that, and restart the machine.',
    );
  const way = wayToKiosk(dataDir, 'doctor');
  const fix = way
    ? `This machine's kiosk has its own data folder. Ask that one: ${way}`
    : 'Start "vitrine play", or name the running one\'s folder with --data-dir.';
  // On a machine that is only being tried, nothing has gone wrong yet.
  return way || existsSync(logFolder(dataDir)) ? broken(found, fix) : doubtful(found, fix);
}
