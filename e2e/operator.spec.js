import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, played, SLOW, test } from './fixtures.js';
import { layoutOf } from './rig/colours.js';
import { flat, quarters, text } from './rig/media.js';
import { CHORD, operatorOf, READABLE } from './rig/operator.js';
import { isolated, set, vitrine } from './rig/player.js';
import { slots } from './rig/sticks.js';
import { endProcess, until } from './rig/wait.js';

const UPRIGHT = 'red@0 green@640';
const TURNED = 'black@0 blue@440 red@640 black@840';
const TURNED_CORNERS = [
  [1260, 20],
  [1260, 700],
  [20, 700],
  [20, 20],
];
const card = () => ({
  'autoplay.csv': text(
    'EVENTS,,button:0,keyboard:1,button:1',
    'STATE,a.png,:counter(<b>Whale</b>),b.png,gone.png',
    'STATE,b.png',
  ),
  'a.png': quarters('1280x720'),
  'b.png': flat('blue'),
});
const SHORTCUTS =
  `ctrl+q ctrl+w ctrl+shift+w ctrl+shift+q alt+F4 ctrl+F4 Escape F11 F12 F5 F10 ctrl+r ctrl+shift+i ctrl+n ctrl+t ctrl+p ctrl+o
  ctrl+s ctrl+f ctrl+u ctrl+a ctrl+m ctrl+plus ctrl+equal ctrl+minus alt+Left alt+Home alt Menu ctrl+shift+o`.split(
    /\s+/,
  );

test('under a window manager, no shortcut, menu, zoom or selection gets a visitor out of a kiosk', async ({
  play,
  screen,
}) => {
  const manager = spawn('openbox', ['--sm-disable'], {
    env: isolated({ DISPLAY: screen.display }),
    stdio: 'ignore',
  });
  try {
    const player = play(card(), { args: ['--kiosk'], env: { XDG_CURRENT_DESKTOP: 'Openbox' } });
    await patiently.poll(() => layoutOf(screen.grab()).across).toBe(UPRIGHT);
    screen.click(600, 300);
    const before = screen.grab().pixels;
    screen.xdotool('key', ...SHORTCUTS);
    screen.xdotool('keydown', 'ctrl', 'click', '--repeat', '3', '4', 'keyup', 'ctrl');
    screen.xdotool('click', '3', 'click', '2', 'click', '8', 'click', '--repeat', '3', '--delay', '30', '1');
    screen.xdotool(
      'mousemove',
      '5',
      '300',
      'mousedown',
      '1',
      'mousemove',
      '900',
      '310',
      'mouseup',
      '1',
      'mousemove',
      '600',
      '300',
    );
    // It is taken after all of those, so they have had their effect.
    screen.xdotool('key', 'F1');
    await player.says(/counter <b>Whale<\/b> in User is 1/);
    await until('the very same picture', () => screen.grab().pixels.equals(before));
    expect(player.output).not.toMatch(/stopped|Ctrl\+Q/);
    expect(player.output.match(/Hardware video decoding/g)).toHaveLength(1);
  } finally {
    await endProcess(manager);
  }
});

test('the operator screen shows all, changes nothing without the PIN, and with it sets and exits', async ({
  play,
  screen,
  folder,
}, testInfo) => {
  const command = (...words) => vitrine([...words, '--data-dir', join(folder, 'data')]).stdout;
  expect(command('settings', 'set', 'operator.pin', '1379')).toBe('operator.pin is now set.\n');
  const player = play(card(), { args: ['--kiosk', ...READABLE] });
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe(UPRIGHT);
  const { page, press, panel } = await operatorOf(folder, screen);
  const look = async (name, words) => {
    await patiently(panel).toContainText(words);
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    screen.screenshot(testInfo.outputPath(`${name}.png`));
  };
  screen.xdotool('key', 'F1', CHORD);
  await look('status', /card \(autoplay.csv\)Playinga.png/);
  await press('Problems');
  await look('problems', 'there is no state "gone.png"');
  await press('Counters');
  await look('counters', 'User: <b>Whale</b>1');
  await press('Devices');
  screen.xdotool('key', 'F3');
  await look('devices', 'button 2');
  await press('Touch test');
  await patiently(panel).toContainText('Touch anywhere');
  screen.xdotool('key', 'Tab', 'Tab', 'Tab');
  await patiently(page.getByRole('button', { name: 'Done' })).toBeFocused();
  screen.click(200, 100);
  await look('touch-test', '200, 100');
  await press('Done', 'Settings');
  await look('locked', 'Turn the picture');
  await expect(page.getByRole('button', { name: 'Exit Vitrine' })).toBeDisabled();
  await page.evaluate(() => window.vitrine.send({ type: 'operator', action: { do: 'exit' } }));
  await patiently(panel).toContainText('That needs the PIN.');

  await press('Unlock', '1', '3', '7', '0', 'OK');
  await look('pin', 'That is not the PIN.');
  screen.xdotool('key', '1', '3', '7', '9', 'Return');
  await patiently(page.getByRole('button', { name: 'Quieter' })).toBeEnabled();
  await press('Quieter');
  await look('settings', '−95+');
  await press('90°');
  await patiently(page.getByRole('button', { name: '90°' })).toHaveAttribute('aria-pressed', 'true');
  await look('turned', '−95+');
  expect(played(player)).toEqual(['a.png']);
  await press('Exit Vitrine', 'Exit Vitrine');
  await look('exit', 'Exit Vitrine?');
  await press('Yes, exit');
  expect(await player.ended).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'data/settings.json'), 'utf8'))).toEqual({
    version: 1,
    'operator.pin': expect.stringMatching(/^scrypt:/),
    'sound.volume': 95,
    'display.rotate': 90,
  });
});

test('a count of problems leaves its tabs in one row on a 4:3 screen', async ({ play, screen, folder }) => {
  const missing = Array.from({ length: 12 }, (_, at) => `gone${at}.png`);
  play(
    {
      ...card(),
      'autoplay.csv': text('EVENTS,,button:0', 'STATE,a.png', ...missing.map((name) => `STATE,${name}`)),
    },
    { args: READABLE },
  );
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe(UPRIGHT);
  const { page, panel } = await operatorOf(folder, screen);
  await page.evaluate(() => Object.assign(document.body.style, { width: '800px', height: '600px' }));
  screen.xdotool('key', CHORD);
  await patiently(panel).toContainText(/Problems \(\d\d\)/);
  await patiently.poll(async () => (await panel.boundingBox()).width).toBe(800);
  const tops = await panel
    .locator('nav button')
    .evaluateAll((tabs) => tabs.map(({ offsetTop }) => offsetTop));
  expect(new Set(tops).size).toBe(1);
});

test('four corners open it on a turned screen, and it closes when left', async ({ play, screen }) => {
  const player = play(card(), { args: set({ 'display.rotate': 90, 'operator.closeSeconds': 3 }) });
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe(TURNED);
  for (const corner of TURNED_CORNERS) screen.click(...corner);
  await until('the operator screen', () => layoutOf(screen.grab()).across !== TURNED);
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe(TURNED);
  screen.xdotool('key', '1');
  await player.says(/play b.png/);
});

test('the corners and a double tap on Close count no visitor, and a finger scrolls a list on a turned screen', async ({
  play,
  screen,
  folder,
}) => {
  const missing = Array.from({ length: 40 }, (_, number) => `STATE,gone${number}.png`);
  const player = play(
    {
      ...card(),
      'autoplay.csv': text('EVENTS,,elo:0:0:1024:768', 'STATE,a.png,:counter(Visitors)', ...missing),
      'a.png': flat('blue', '720x1280'),
    },
    { args: [...READABLE, ...set({ 'display.rotate': 90, 'drives.keep': true })] },
  );
  await player.says(/play a.png/);
  const { page, press, panel } = await operatorOf(folder, screen);
  for (const corner of TURNED_CORNERS) screen.click(...corner);
  await patiently(panel).toBeVisible();
  await press('Settings');
  await patiently(page.getByRole('button', { name: 'On', exact: true })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
  await press('Problems');
  await patiently(panel).toContainText('On "card", error');

  const finger = await page.context().newCDPSession(page);
  const touch = (type, x) =>
    finger.send('Input.dispatchTouchEvent', { type, touchPoints: x ? [{ x, y: 360 }] : [] });
  await touch('touchStart', 500);
  for (let x = 520; x < 740; x += 20) await touch('touchMove', x);
  await touch('touchEnd');
  await patiently
    .poll(() => page.locator('main').evaluate(({ scrollTop }) => scrollTop))
    .toBeGreaterThan(100);

  const { x, y } = await page.getByRole('button', { name: 'Close' }).boundingBox();
  screen.xdotool(
    'mousemove',
    `${Math.round(x + 9)}`,
    `${Math.round(y + 9)}`,
    'click',
    '--repeat',
    '2',
    '--delay',
    '150',
    '1',
  );
  await patiently(panel).toHaveCount(0);
  screen.xdotool('key', CHORD);
  await patiently(panel).toBeVisible();
  await press('Counters');
  await patiently(panel).toContainText('Nothing has been counted.');
  await press('Close');
  await until('a visitor', () => (screen.click(640, 360), player.output.includes('counter Visitors')));
});

test(
  'the operator tests the lamps, saves a report, sets the clock and its zone, and restarts',
  SLOW,
  async ({ play, screen, folder, cable }, testInfo) => {
    const [sticks, board] = [slots(folder), await cable().plugIn()];
    const settings = {
      'player.name': 'Foyer left',
      'board.port': board.path,
      'board.lamps': '41/61',
      'light.0': 'board 0',
    };
    const player = play(undefined, {
      args: [...sticks.args, ...READABLE, ...set(settings)],
      env: { TZ: 'UTC' },
    });
    sticks.insert('card', {
      ...card(),
      'autoschedule.txt': text('1 Jan 2099 off', 'otherwise autoplay.csv'),
    });
    await player.says(/play a.png/);
    screen.xdotool('key', 'F1', CHORD);
    const { page, press, panel } = await operatorOf(folder, screen);
    const look = async (name, words) => {
      await patiently(panel).toContainText(words);
      await page.screenshot({ path: testInfo.outputPath(`${name}.png`) });
    };
    await look('status', /NameFoyer left.*Address.*Free disk\d/);
    await press('Devices');
    await look('devices', 'Press a button');
    await press('Lamp test');
    await patiently.poll(() => String(board.received)).toMatch(/A.*a/);
    await press('Counters');
    await look('counters', 'Whale');
    await press('Save report to stick');
    await look('saved', 'The stick can be taken out.');
    const reports = join(sticks.watched, 'card/vitrine-reports');
    expect(readFileSync(join(reports, readdirSync(reports).sort()[0]), 'utf8')).toContain(
      'User,<b>Whale</b>,1',
    );
    expect(played(player)).toEqual(['a.png']);

    await press('Clock');
    await look('clock', 'Time zone');
    await press('+ Year', 'Australia');
    await look('zones', 'Brisbane');
    await press('Brisbane');
    await look('zone', 'After a restart: Australia/Brisbane');
    await press('Restart');
    await look('restart', 'Restart Vitrine?');
    await press('Yes, restart');
    await patiently.poll(() => played(player)).toEqual(['a.png', 'a.png']);
    const next = await operatorOf(folder, screen);
    expect(await next.page.evaluate(() => new Date().getTimezoneOffset())).toBe(-600);
    screen.xdotool('key', CHORD);
    const year = new Date(Date.now() + 365 * 86_400_000 + 10 * 3_600_000).getUTCFullYear();
    await patiently(next.panel).toContainText(new RegExp(`Clock${year}-.*Australia/Brisbane`));
  },
);
