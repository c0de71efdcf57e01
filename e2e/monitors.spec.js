import { join } from 'node:path';
import { expect, patiently, problemsIn, SLOW, test as base } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { clip, flat, quarters, text, writeCard } from './rig/media.js';
import { monitorPower, startMonitors } from './rig/monitors.js';
import { set, vitrine } from './rig/player.js';
import { hears, strength } from './rig/speaker.js';

const test = base.extend({
  panels: [{}, { option: true }],
  async monitors({ folder, panels }, use) {
    const monitors = await startMonitors(folder, panels);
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

const twoScreens = {
  'screen1/a.png': quarters('640x360'),
  'screen1/b.png': flat('0x2828c8'),
  'screen1/autoplay.csv': text('IMAGEMODE,3', 'EVENTS,,button:0', 'STATE,a.png,b.png', 'STATE,b.png,a.png'),
  'screen2/c.png': quarters('640x360'),
  'screen2/d.mp4': clip(1, {
    size: '320x180',
    sound: 700,
    backdrop: 'smptebars',
    filter: 'drawbox=c=0x28c828:t=fill',
  }),
  'screen2/autoplay.csv': text(
    'IMAGEMODE,3',
    'VIEWMODE,0',
    'VIDEOMODE,800x600x60p',
    'EVENTS,,elo:0:0:1024:768',
    'STATE,c.png,d.mp4',
    'STATE,d.mp4,c.png',
  ),
};

test(
  'a second screen has its own folder, turn, touches and sound, and may come and go',
  SLOW,
  async ({ monitors, play, speaker }) => {
    const { run, sees, display } = monitors;
    const own = await speaker.plugIn('second', { channels: 1 });
    run('xrandr --output DUMMY0 --mode 1024x768');
    const args = set({ 'screen2.rotate': 180, 'screen2.sound': 'second' });
    const player = play(twoScreens, { args, env: { DISPLAY: display, ...speaker.env } });
    await sees('DUMMY0');
    switchOnSecond(run, '800x600');
    await sees('DUMMY1', 'white blue green red');
    run('xdotool mousemove 1400 300 click 1');
    await sees('DUMMY0', 'blue blue blue blue');
    await sees('DUMMY1', 'green green green green');
    await hears(own, 700);
    expect(strength(speaker.recent(10), 700)).toBeLessThan(0.01);

    run('xrandr --output DUMMY1 --off');
    await patiently.poll(() => player.parts('renderer').length).toBe(1);
    switchOnSecond(run, '800x600');
    await sees('DUMMY1', 'green green green green');
    await sees('DUMMY0', 'blue blue blue blue');
    expect(problemsIn(player)).toEqual([]);
  },
);

test.describe(() => {
  test.use({ panels: { right: 'Touch', 'right-mouse': 'PointerAbsolute', left: 'Touch' } });

  test(
    'a kiosk spreads a wall over its screens, and binds a touch panel to each',
    SLOW,
    async ({ monitors, play, folder }) => {
      const { run, sees, display, touch } = monitors;
      const { env } = monitorPower(folder);
      // Real drivers say this of a device. The player finds the socket from it.
      for (const [name, node] of Object.entries({ right: 'b', 'right-mouse': 'b', left: 'a' }))
        run(`xinput set-prop --type=atom ${name}`, 'utf8', 'Device Node', `/dev/input/absent-${node}`);
      const files = {
        'a.png': quarters('640x360'),
        'b.png': flat('0x2828c8'),
        'autoplay.csv': text(
          'IMAGEMODE,3',
          'VIDEOMODE,auto',
          'EVENTS,,elo:530:0:150:384,elo:340:384:150:384',
          'STATE,a.png,b.png',
          'STATE,b.png,,a.png',
        ),
      };
      const player = play(files, {
        args: ['--kiosk', ...set({ 'wall.grid': '2x1', 'wall.gap': 5 })],
        env: { DISPLAY: display, ...env },
      });
      await sees('DUMMY0', 'red red blue blue');
      switchOnSecond(run, '800x600');
      await sees('DUMMY1', 'green green white white');
      await sees('DUMMY0', 'red red blue blue');
      await player.says(/Touch panel 1 \(left.* on screen 1[^]*Touch panel 2 \(right.* on screen 2/);
      await touch('right', 0.15, 0.25);
      await sees('DUMMY0', 'blue blue blue blue');
      await sees('DUMMY1', 'blue blue blue blue');
      await touch('left', 0.85, 0.75);
      await sees('DUMMY1', 'green green white white');
      expect(problemsIn(player)).toEqual([]);
    },
  );
});
