import { setUp } from './setup/index.js';
import { npm, npmRunTogether } from './setup/run.js';
import { TO_TEST } from './setup/system-packages.js';

setUp(TO_TEST);
await npmRunTogether('lint', 'typecheck', 'test:unit');
if (process.platform === 'linux') npm('run', 'test:e2e');
else
  console.log(
    'The end-to-end tests read an X server’s pixels, so they run on Linux only. They were not run.',
  );
