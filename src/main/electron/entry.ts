import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { app } from 'electron';
import { causeOf } from '../../core/problem';
import { profileFolder } from '../store/data-folder';
import { readLaunchOptions, tellSupervisor } from '../supervision/launch-options';
import { LAUNCHER_VARIABLE } from '../supervision/signals';
import { APP_ROOT, appFile } from '../system/app-files';
import { runCompiled } from '../system/run-compiled';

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

const options = readLaunchOptions();
if (!options) app.exit(runCommand());
else {
  tellSupervisor('alive');
  try {
    // Chromium's folder is removed after a failed start, and this with it.
    const store = join(profileFolder(options.dataDir), 'compiled-player');
    runCompiled(join(options.slot?.root ?? APP_ROOT, 'dist', 'electron-main.cjs'), store);
  } catch (thrown) {
    // Electron would put up a dialog, and wait.
    process.stderr.write(`FATAL: ${causeOf(thrown)}\n`);
    app.exit(1);
  }
}
