import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeCard } from '../e2e/rig/media.js';
import { set, startPlayer } from '../e2e/rig/player.js';
import { startScreen } from '../e2e/rig/screen.js';
import { startSpeaker } from '../e2e/rig/speaker.js';
import { now, until } from '../e2e/rig/wait.js';

/** Runs `measure` on an idle player with an empty cache, a screen and a speaker of its own. */
export async function withPlayer(measure, settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
  const [sticks, dataDir] = [join(folder, 'sticks'), join(folder, 'data')];
  mkdirSync(sticks);
  const [screen, speaker] = await Promise.all([startScreen(), startSpeaker()]);
  const flags = process.env.BROWSER_FLAGS ?? '';
  const args = [
    ...(process.env.PLAY_FLAGS?.split(' ') ?? []),
    '--data-dir',
    dataDir,
    ...set({ 'drives.watch': sticks, 'browser.flags': flags, ...settings }),
  ];
  const player = startPlayer(args, { DISPLAY: screen.display, ...speaker.env });
  try {
    const sights = await screen.watch();
    await player.says(/Hardware video decoding/);
    await until('the idle screen', () => sights.at(-1).kind === 'other');
    /** Gives the time at which the stick went in. */
    const insert = (files, name = 'stick') => {
      renameSync(writeCard(join(folder, 'card'), files), join(sticks, name));
      return now();
    };
    const pull = (name = 'stick') => {
      renameSync(join(sticks, name), join(mkdtempSync(join(folder, 'pulled-')), name));
      return now();
    };
    return await measure({ player, screen, sights, speaker, insert, pull, dataDir });
  } finally {
    await player.close();
    await Promise.all([screen.close(), speaker.close()]);
    const problems = player.output.match(/^.*(error|warning): .*$/gm);
    if (problems) console.error(problems.join('\n'));
    rmSync(folder, { recursive: true, force: true });
  }
}
