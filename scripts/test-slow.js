import { setUp } from './setup/index.js';
import { fail, playwright } from './setup/run.js';
import { TO_TEST } from './setup/system-packages.js';

if (process.platform !== 'linux') fail('These tests read an X server’s pixels, so they run on Linux only.');
setUp(TO_TEST);
playwright('slow', '--grep-invert', '@alone', '--workers=3');
playwright('slow', '--grep', '@alone');
