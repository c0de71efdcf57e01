import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, SLOW, test } from './fixtures.js';
import { clip, still, text } from './rig/media.js';
import { CHORD, operatorOf, READABLE } from './rig/operator.js';
import { set } from './rig/player.js';
import { moves, order, shows } from './rig/showings.js';
import { slots } from './rig/sticks.js';
import { until } from './rig/wait.js';

const short = (id) => clip(id, { size: '640x360', frames: 15 });
const KEY = { 'vitrine-key.txt': text('open sesame') };

test(
  'a stick with the key is copied behind a progress bar, outlasts its pulling, and can be taken back',
  SLOW,
  async ({ play, screen, folder }, testInfo) => {
    const { args, insert, pull, watched } = slots(folder);
    const all = [...args, ...READABLE, ...set({ 'drives.keep': true, 'drives.key': 'open sesame' })];
    insert('spring', { ...KEY, 'autoplay.mp4': short(1) });
    const sights = await screen.watch();
    let player = play(null, { args: all });
    await moves(sights, 1);
    pull('spring');
    insert('visitor', { 'autoplay.mp4': short(9) });
    await player.says(/"visitor" is ignored: it has no vitrine-key.txt/);
    const { banner, press, panel } = await operatorOf(folder, screen);

    // Many files, each synced, so that the copy takes a while on any disk.
    const bulk = Object.fromEntries(
      Array.from({ length: 500 }, (_, at) => [`more/${at}.bin`, Buffer.alloc(50_000, at)]),
    );
    const isUnderWay = async () =>
      (await banner.locator('progress').evaluate((bar) => !bar.hidden && bar.value)) > 0.1;
    insert('summer', { ...KEY, 'autoplay.mp4': short(2), ...bulk });
    await until('the progress bar', isUnderWay);
    screen.screenshot(testInfo.outputPath('copying.png'));
    renameSync(join(watched, 'summer'), join(folder, 'summer'));
    await patiently(banner).toContainText('"summer" was not kept');
    await moves(sights, 1);
    expect(existsSync(join(folder, 'data/kept-v1/draft'))).toBe(false);
    expect(new Set(order(sights))).toEqual(new Set([1]));
    renameSync(join(folder, 'summer'), join(watched, 'summer'));
    await player.says(/"summer" is kept/, 120_000);
    await moves(sights, 2);
    await patiently(banner).toHaveText('"summer" is kept in the player, and can be taken out.');
    pull('summer');

    insert('snaps', { ...KEY, 'a.png': still(3) });
    await shows(sights, 3);
    expect(player.output).not.toContain('Copying "snaps"');
    screen.xdotool('key', CHORD);
    await press('Settings', 'Keep “snaps”');
    await player.says(/Playing "the copy of snaps"/);
    await press('Go back to “summer”');
    await patiently(panel).toContainText('Go back to “snaps”');
    screen.xdotool('key', CHORD);
    await moves(sights, 2);
    pull('snaps');

    await player.close();
    player = play(null, { args: all });
    await player.says(/Playing "the copy of summer"/);
    await moves(sights, 2);
    expect(order(sights)).not.toContain(9);
  },
);
