import { setUp } from './setup/index.js';
import { playwright } from './setup/run.js';
import { canInstall, findProgram, TO_TEST, TO_TEST_WINDOWS } from './setup/system-packages.js';
import { installWindowsPrograms } from './setup/windows.js';

function findObstacle() {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    return 'they run under Wine, on 64-bit x86 Linux';
  if (!findProgram('micromamba')) return 'micromamba is absent, which fetches Windows Node and PowerShell';
  return findProgram('wine') || canInstall() ? undefined : 'Wine is absent (in Debian: wine and wine64)';
}

const obstacle = findObstacle();
if (obstacle) console.log(`The Windows tests are skipped: ${obstacle}.`);
else {
  setUp([...TO_TEST, ...TO_TEST_WINDOWS]);
  installWindowsPrograms();
  playwright('windows');
}
