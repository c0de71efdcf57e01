import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { electronInUse } from './setup/electron.js';
import { setUp } from './setup/index.js';
import { fail, ROOT, run } from './setup/run.js';
import { TO_PLAY } from './setup/system-packages.js';

setUp(TO_PLAY);
const { dist, isOfficial } = electronInUse() ?? fail('A package needs an Electron, and none could be had.');
const version = execFileSync(join(dist, 'electron'), ['-p', 'process.versions.electron'], {
  env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  encoding: 'utf8',
}).trim();
const args = [`-c.electronDist=${dist}`, `-c.electronVersion=${version}`, ...process.argv.slice(2)];
run(process.execPath, ['node_modules/electron-builder/cli.js', '--publish=never', ...args], {
  env: {
    ...process.env,
    CUSTOM_FPM_PATH: join(ROOT, 'scripts/packaging/make-deb.js'),
    VITRINE_BUILD_SUFFIX: isOfficial ? '' : '-test',
  },
});
