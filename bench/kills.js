import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { still, text, writeCard } from '../e2e/rig/media.js';
import { startPlayer } from '../e2e/rig/player.js';
import { startScreen } from '../e2e/rig/screen.js';
import { now } from '../e2e/rig/wait.js';
import { row, spread } from './figures.js';

const KILLS = Number(process.env.KILLS ?? 200);

/** Gives how long before the kill the oldest lost count was told, or undefined if the registry does not open. */
async function killWhileCounting(card, dataDir, display, afterMs) {
  const player = startPlayer([card, '--data-dir', dataDir], { DISPLAY: display });
  const told = [];
  player.child.stdout.on('data', (chunk) => {
    for (const [, value] of String(chunk).matchAll(/counter K in User is (\d+)\n/g))
      told.push({ value: Number(value), at: now() });
  });
  await player.says(/play a.png/);
  const processes = player.processes();
  await sleep(afterMs);
  const killedAt = now();
  await player.kill(processes);
  if (/bad-registry|cannot be read/.test(player.output)) return undefined;
  try {
    const kept = Number(JSON.parse(readFileSync(join(dataDir, 'registry.json'), 'utf8')).sections.User.K);
    return {
      kept,
      first: told[0].value,
      behindMs: Math.max(0, killedAt - (told.find(({ value }) => value > kept)?.at ?? killedAt)),
    };
  } catch {
    return undefined;
  }
}

export async function* kills() {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
  const rows = ['EVENTS,,mstimeout:10', 'STATE,a.png,b.png:counter(K)', 'STATE,b.png,a.png:counter(K)'];
  const card = writeCard(join(folder, 'card'), {
    'a.png': still(1),
    'b.png': still(2),
    'autoplay.csv': text(...rows),
  });
  const screen = await startScreen();
  const results = [];
  try {
    for (let kill = 0; kill < KILLS; kill++)
      results.push(await killWhileCounting(card, join(folder, 'data'), screen.display, (kill * 37) % 400));
  } finally {
    await screen.close();
    rmSync(folder, { recursive: true, force: true });
  }
  const whole = results.filter(
    (result, index) => result && result.first === (results[index - 1]?.kept ?? 0) + 1,
  );
  const behind = whole.map(({ behindMs }) => behindMs);
  const measured = `opened and counted on ${whole.length} times; behind by ${spread(behind)}`;
  yield row(
    `Registry after ${KILLS} kills, at 100 counts a second`,
    measured,
    'always; 250 ms',
    whole.length === KILLS && Math.max(...behind) <= 250,
  );
}
