import { setUp } from './setup/index.js';
import { fail, node } from './setup/run.js';
import { TO_TEST } from './setup/system-packages.js';

if (process.platform !== 'linux') fail('These tests read an X server’s pixels, so they run on Linux only.');
setUp(TO_TEST);
node(
  'node_modules/@playwright/test/cli.js',
  'test',
  '--project=install',
  '--workers=2',
  ...process.argv.slice(2),
);
