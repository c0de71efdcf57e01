import { setUp } from './setup/index.js';
import { fail, node } from './setup/run.js';
import { TO_MEASURE } from './setup/system-packages.js';

if (process.platform !== 'linux') fail('The benchmark reads Xvfb and PulseAudio, so it runs on Linux only.');
setUp(TO_MEASURE);
node('bench/main.js', ...process.argv.slice(2));
