import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setUp } from './setup/index.js';
import { ROOT, run } from './setup/run.js';
import { TO_PLAY } from './setup/system-packages.js';

setUp(TO_PLAY);

const demo = join(ROOT, '.cache', 'demo');
if (!existsSync(demo)) {
  console.log('Making the demo card...');
  const draft = `${demo}-draft`;
  rmSync(draft, { recursive: true, force: true });
  run(process.execPath, ['bin/vitrine.js', 'demo', draft], { stdio: ['ignore', 'ignore', 'inherit'] });
  renameSync(draft, demo);
}

// In this process, so that a signal to it reaches the player.
process.chdir(process.env.INIT_CWD ?? ROOT);
process.argv.splice(2, 0, 'play', '--fallback', demo);
await import('../bin/vitrine.js');
