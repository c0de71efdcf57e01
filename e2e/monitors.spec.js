import { join } from 'node:path';
import { patiently, test as base } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { quarters, text, writeCard } from './rig/media.js';
import { monitorPower, startMonitors } from './rig/monitors.js';
import { vitrine } from './rig/player.js';

const test = base.extend({
  async monitors({ folder }, use) {
    const monitors = await startMonitors(folder);
    const corners = (output) => {
      try {
        const { at, width, height } = monitors.grab(output);
        return [at(2, 2), at(width - 3, 2), at(2, height - 3), at(width - 3, height - 3)]
          .map(nameOf)
          .join(' ');
      } catch {
        return 'off';
      }
    };
    await use({
      ...monitors,
      sees: (output, what = 'red green blue white') => patiently.poll(() => corners(output)).toBe(what),
    });
    await monitors.close();
  },
});

const stretched = (...more) => ({
  'autoplay.bsp': text('imagemode 3', ...more, 'a.png'),
  'a.png': quarters('640x360'),
});
const choose = (folder, name) =>
  vitrine(['settings', 'set', 'display.screen', name, '--data-dir', join(folder, 'data')]);

function switchOnSecond(run, mode) {
  run(`xrandr --addmode DUMMY1 ${mode}`);
  run(`xrandr --output DUMMY1 --mode ${mode} --right-of DUMMY0`);
  // It counts as connected from the next probe on, which a real cable would set off.
  run('xrandr --query');
}

test('on a desktop, the picture follows the chosen screen as it comes, is resized and goes', async ({
  monitors,
  play,
  folder,
}) => {
  const { run, sees, display } = monitors;
  run('xrandr --output DUMMY0 --mode 1024x768');
  choose(folder, '2');
  play(stretched(), { env: { DISPLAY: display } });
  await sees('DUMMY0');
  switchOnSecond(run, '800x600');
  await sees('DUMMY1');
  await sees('DUMMY0', 'black black black black');
  switchOnSecond(run, '1024x576');
  await sees('DUMMY1');
  run('xrandr --output DUMMY1 --off');
  await sees('DUMMY0');
});

test('a kiosk switches on a screen that was off at boot, moves to another, and lets it sleep', async ({
  monitors,
  play,
  folder,
}) => {
  const { run, sees, display } = monitors;
  run('xrandr --output DUMMY0 --off');
  const { env, power } = monitorPower(folder);
  play(stretched(), { args: ['--kiosk'], env: { DISPLAY: display, ...env } });
  await sees('DUMMY0');
  switchOnSecond(run, '800x600');
  choose(folder, 'dummy1');
  await sees('DUMMY0', 'off');
  await sees('DUMMY1');

  writeCard(join(folder, 'card'), stretched('powersavemodeon'));
  await patiently.poll(power).toBe('dpms force off');
  writeCard(join(folder, 'card'), stretched());
  await patiently.poll(power).toBe('dpms force on -dpms');
  await sees('DUMMY1');
});
