import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fromCondaForge } from './setup/fetched.js';
import { setUp } from './setup/index.js';
import { fail, npm, playwright, ROOT } from './setup/run.js';
import { TO_TEST } from './setup/system-packages.js';

if (process.platform !== 'linux') fail('These tests read an X server’s pixels, so they run on Linux only.');
setUp(TO_TEST);
const [installed, links] = ['ffmpeg', 'ffmpeg-links'].map((name) => join(ROOT, '.cache', name));
fromCondaForge(installed, 'linux-64', 'ffmpeg=8');

// Its folder holds many other programs, which must not take the place of the system's.
rmSync(links, { recursive: true, force: true });
mkdirSync(links);
for (const tool of ['ffmpeg', 'ffprobe']) symlinkSync(join(installed, 'bin', tool), join(links, tool));
process.env.PATH = links + delimiter + process.env.PATH;

npm('run', 'test:unit', '--', 'src/main/media');
playwright('electron', '--grep', 'looks.spec|media.spec', '--grep-invert', '@alone', '--workers=3');
