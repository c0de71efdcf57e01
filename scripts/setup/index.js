import { installElectron } from './electron.js';
import { installNodeModules } from './node-modules.js';
import { node } from './run.js';
import { installSystemPackages } from './system-packages.js';

/** Takes a fresh clone to a built player. Each step is skipped when it has been done. */
export function setUp(systemPackages) {
  installSystemPackages(systemPackages);
  installNodeModules();
  installElectron();
  node('scripts/build.js');
}
