// Usage: node scripts/packaging/smoke-test.js PROGRAM [WORD...]
// Has a packaged Vitrine write an example and play it, on Windows too. It goes by the log, not by the screen.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { until } from '../../e2e/rig/wait.js';
import { run } from '../setup/run.js';

const [program, ...words] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'vitrine-smoke-'));
const [card, data] = [join(folder, 'card'), join(folder, 'data')];
const log = join(data, 'logs', 'events.jsonl');
const events = () =>
  existsSync(log) ? readFileSync(log, 'utf8').split('\n').slice(0, -1).map(JSON.parse) : [];

run(program, [...words, 'demo', card, '--example', 'playlist', '--data-dir', data]);
const player = spawn(program, [...words, 'play', card, '--data-dir', data], { stdio: 'inherit' });
const ended = once(player, 'exit');
try {
  const isPastAVideo = () => {
    const played = events().filter(({ type }) => type === 'play');
    return played.slice(0, -1).some(({ file }) => /\.mp[g4]$/.test(file));
  };
  await until('a video to play to its end', isPastAVideo, 180_000);
  if (!events().some(({ text }) => text?.startsWith('Started in Electron')))
    throw new Error('Electron did not start');
  const problem = events().find(({ type }) => type === 'problem');
  if (problem) throw new Error(problem.message);
  console.log(`${program} plays.`);
} finally {
  if (process.platform === 'win32') spawnSync('taskkill', ['/F', '/T', '/PID', String(player.pid)]);
  else player.kill();
  await ended;
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
