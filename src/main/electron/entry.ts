import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { app } from 'electron';
import { causeOf } from '../../core/problem';
import { APP_ROOT, appFile, requireInstalled } from '../app-files';
import { LAUNCHER_VARIABLE } from '../supervision/signals';
import { readHandover, tellSupervisor } from '../supervision/handover';

const NO_SANDBOX = '--no-sandbox';

/**
 * A packaged Vitrine that is started by itself is the command, and with no words it plays. This process has to
 * wait, since an AppImage or a portable program takes its files away when it ends.
 */
function runCommand(): number {
  const words = process.argv.slice(process.defaultApp ? 2 : 1).filter((word) => word !== NO_SANDBOX);
  const env = {
    ...process.env,
    ...(process.argv.includes(NO_SANDBOX) && { ELECTRON_DISABLE_SANDBOX: '1' }),
    ELECTRON_RUN_AS_NODE: '1',
    [LAUNCHER_VARIABLE]: String(process.pid),
  };
  const args = [appFile('dist', 'cli.cjs'), ...(words.length ? words : ['play'])];
  return spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1;
}

const handover = readHandover();
if (!handover) app.exit(runCommand());
else {
  tellSupervisor('alive');
  try {
    requireInstalled(join(handover.slot?.root ?? APP_ROOT, 'dist', 'electron-main.cjs'));
  } catch (thrown) {
    // Electron would put up a dialog, and wait.
    process.stderr.write(`FATAL: ${causeOf(thrown)}\n`);
    app.exit(1);
  }
}
