import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, SLOW, test } from './fixtures.js';
import { isIdleScreen } from './rig/colours.js';
import { clip, text } from './rig/media.js';
import { set, vitrine } from './rig/player.js';
import { moves } from './rig/showings.js';
import { slots } from './rig/sticks.js';
import { updateMaker } from './rig/updates.js';
import { until } from './rig/wait.js';

const film = () => clip(1, { size: '640x360', frames: 15 });
const versions = (folder) =>
  JSON.parse(vitrine(['update', '--json', '--data-dir', join(folder, 'data')]).stdout);
const shell = (folder, lines) => vitrine(['shell', '--data-dir', join(folder, 'data')], {}, lines).stdout;

test(
  'an update from a stick runs; a stranger’s is refused; one that fails three times gives way to the last',
  SLOW,
  async ({ play, screen, folder }) => {
    const { args, insert, watched } = slots(folder);
    const { publicKey, make } = updateMaker(folder);
    const [good, broken] = [make('9.0.0'), make('9.1.0', 'throw new Error("a slip")')];
    const strangers = updateMaker(folder, 'stranger').make('9.9.9');
    insert('card', {
      'autoplay.mp4': film(),
      'update.rok': text('old firmware'),
      'x.vitrine-update': strangers,
    });
    const sights = await screen.watch();
    const player = play(null, { args: [...args, ...set({ 'update.key': publicKey })] });
    await player.says(/x.vitrine-update: this update is refused: it is not signed with this player's key/);
    expect(player.output).toContain(
      'note: update.rok: this is firmware for other hardware. It is left alone.',
    );

    insert('good', { 'a.vitrine-update': good });
    await player.says(/Vitrine 9.0.0 is installed, and starts now[^]*Playing "card"/);
    await moves(sights);
    expect(shell(folder, 'version\n')).toContain('Vitrine 9.0.0');
    expect(player.output).not.toContain('nothing to play');

    insert('mistake', { 'b.vitrine-update': broken });
    await player.says(/the update to 9.1.0 failed to start 3 times in a row \(.*a slip\)/);
    expect(player.output.match(/The player stopped/g)).toHaveLength(3);
    await moves(sights);
    await player.says(/b.vitrine-update: this update is refused: this very update, 9.1.0, has failed/);
    expect(versions(folder)).toMatchObject({ next: '9.0.0', running: '9.0.0', failed: ['9.1.0'] });
    expect(readFileSync(join(watched, 'card/update.rok'), 'utf8')).toBe('old firmware\n');
  },
);

test(
  'three failed starts of the installed app lead to safe mode, where the shell can update it',
  SLOW,
  async ({ play, screen, folder }, testInfo) => {
    const { publicKey, make } = updateMaker(folder);
    const files = { 'autoplay.mp4': film(), 'later/fix.bin': make('9.0.0') };
    const sights = await screen.watch();
    const player = play(files, { args: set({ 'update.key': publicKey }) });
    const killed = [];
    while (killed.length < 3) {
      killed.push(await until('a start', () => [player.part('main')].find((pid) => !killed.includes(pid))));
      process.kill(killed.at(-1), 'SIGKILL');
    }
    await player.says(/Idle: Safe mode/);
    await until('the safe-mode screen', () => isIdleScreen(screen.grab()));
    screen.screenshot(testInfo.outputPath('safe-mode.png'));
    expect(player.output).toMatch(
      /Vitrine [\d.]+ failed to start 3 times in a row \(it ended with SIGKILL\)/,
    );
    const doctor = vitrine(['doctor', '--data-dir', join(folder, 'data')]);
    expect([doctor.status, doctor.stdout]).toEqual([
      1,
      expect.stringMatching(/^error +player: it is in safe mode.*\n.*\nfine +display: .*1280x720/),
    ]);
    expect(sights.filter(({ kind }) => kind === 'marker')).toEqual([]);

    expect(shell(folder, 'update autoplay.mp4\nupdate later/fix.bin\n')).toMatch(
      /"autoplay.mp4" is refused: it is no Vitrine update[^]*9.0.0 is installed/,
    );
    await moves(sights);
    await patiently.poll(() => versions(folder).running).toBe('9.0.0');
  },
);
