import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { scratch } from '../../testing/scratch';
import { eventually } from '../testing/bench';

it.runIf(process.platform === 'linux')(
  'ends a helper with the player, even one that is killed, so no line stays held',
  async () => {
    const outfile = join(scratch(), 'player.cjs');
    const contents = `import { startHelper } from './helper-program';
    startHelper('sh', ['-c', 'echo $$; exec sleep 120'], () => {}).then(({ output }) => output.pipe(process.stdout));`;
    buildSync({
      stdin: { contents, resolveDir: import.meta.dirname },
      bundle: true,
      platform: 'node',
      outfile,
    });
    const player = spawn(process.execPath, [outfile]);
    const status = `/proc/${Number((await once(player.stdout, 'data'))[0])}/cmdline`;
    const isRunning = () => existsSync(status) && readFileSync(status, 'utf8') !== '';
    await eventually(() => expect(isRunning()).toBe(true));
    player.kill('SIGKILL');
    await eventually(() => expect(isRunning()).toBe(false));
  },
);
