import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { expect, IN_BROWSER, patiently, test } from './fixtures.js';
import { launchBrowser } from './rig/browser.js';
import { layoutOf } from './rig/colours.js';
import { clip, quarters, still } from './rig/media.js';
import { isolated, isRunning, vitrine } from './rig/player.js';
import { order } from './rig/showings.js';
import { until } from './rig/wait.js';

const LOOP = () => ({ 'autoplay.mpg': clip(1, { codec: 'mpeg2', size: '640x360', frames: 15 }) });

test('with no Electron, play says why and uses a browser', IN_BROWSER, async ({ play, screen, folder }) => {
  const sights = await screen.watch();
  const player = play(LOOP(), { env: { ELECTRON_OVERRIDE_DIST_PATH: folder } });
  await until('two loops', () => order(sights).length > 2);
  expect(player.output).toMatch(
    /Electron cannot be used: ELECTRON_OVERRIDE_DIST_PATH names .* which holds no electron/,
  );
});

test(
  'with no display, play prints an address where the same stage plays',
  IN_BROWSER,
  async ({ play, screen }) => {
    const player = play(LOOP(), { env: { DISPLAY: undefined } });
    const [, url] = await player.says(/There is no display.*\n(http:\/\/127\.0\.0\.1:\S+)\n/);
    const sights = await screen.watch();
    const browser = await launchBrowser({
      headless: false,
      env: isolated({ DISPLAY: screen.display }),
      args: ['--window-position=0,0', '--window-size=1280,721'],
    });
    try {
      const page = await browser.newPage({ viewport: null });
      await page.goto(url);
      await until('two loops', () => order(sights).length > 2);
      await page.reload();
      const before = order(sights).length;
      await until('more loops', () => order(sights).length > before + 2);
      await page.keyboard.press('Control+Alt+Shift+O');
      await patiently(page.locator('.operator')).toBeVisible();
      await (await browser.newPage()).goto(url);
      await patiently(page.getByRole('heading')).toHaveText('Playing in another window');
      await expect(page.locator('.operator')).toHaveCount(0);
    } finally {
      await browser.close();
    }
  },
);

test('a running player takes settings through its socket, and is left alone by a second', async ({
  play,
  screen,
  folder,
}) => {
  const dataDir = ['--data-dir', join(folder, 'data')];
  play({ 'a.png': quarters('1280x720') });
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe('red@0 green@640');
  expect(vitrine(['settings', 'set', 'display.rotate', '180', ...dataDir]).stdout).toContain(
    'The player has taken it',
  );
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe('white@0 blue@640');
  expect(JSON.parse(readFileSync(join(folder, 'data/settings.json'), 'utf8'))).toEqual({
    version: 1,
    'display.rotate': 180,
  });

  const second = vitrine(['play', ...dataDir]);
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining('already running')]);
  expect(vitrine(['settings', 'get', 'display.rotate', ...dataDir]).stdout).toBe('180\n');
});

for (const [how, end, exitCode] of [
  ['Ctrl+Q', ({ screen }) => screen.xdotool('key', 'ctrl+q'), 0],
  ['SIGTERM', ({ player }) => player.child.kill('SIGTERM'), 0],
  ['SIGKILL', ({ player }) => player.child.kill('SIGKILL'), null],
]) {
  test(`${how} leaves no process behind`, async ({ play, screen }) => {
    const sights = await screen.watch();
    const player = play({ 'a.png': still(1) });
    await until('a picture', () => order(sights).length);
    const [processes, ended] = [player.processes(), once(player.child, 'exit')];
    end({ screen, player });
    expect((await ended)[0]).toBe(exitCode);
    await patiently.poll(() => processes.filter(isRunning).map(({ command }) => command)).toEqual([]);
  });
}

test('--windowed leaves the rest of the screen alone', async ({ play, screen }) => {
  play({ 'a.png': quarters('1280x720') }, { args: ['--windowed'] });
  await patiently.poll(() => layoutOf(screen.grab()).across).toBe('black@0 red@160 green@640 black@1120');
});

test('the Electron player opens no TCP port', async ({ play }) => {
  const player = play(LOOP());
  await player.says(/play autoplay/);
  const tables = ['tcp', 'tcp6'].map((name) => `/proc/net/${name}`).filter(existsSync);
  const inodes = tables.flatMap((table) =>
    readFileSync(table, 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.trim().split(/\s+/)[9]),
  );
  const sockets = player.processes().flatMap(({ pid }) => {
    try {
      return readdirSync(`/proc/${pid}/fd`).flatMap(
        (fd) => /socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [],
      );
    } catch {
      return [];
    }
  });
  expect(sockets).not.toEqual([]);
  expect(sockets.filter((inode) => inodes.includes(inode))).toEqual([]);
});

test('the page has no Node, no inline script, no other origin and no way off', async ({
  play,
  screen,
  folder,
}) => {
  const sights = await screen.watch();
  const player = play(LOOP(), { args: ['--set', 'browser.flags=--remote-debugging-port=0'] });
  await player.says(/play autoplay/);
  const port = readFileSync(join(folder, 'data/electron/DevToolsActivePort'), 'utf8').split('\n')[0];
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true });
  const [page] = browser.contexts()[0].pages();
  const found = await page.evaluate(async () => {
    document.body.append(
      Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
    );
    const outcome = (url) =>
      fetch(url).then(
        ({ status }) => status,
        () => 'refused',
      );
    return {
      node: [typeof require, typeof process],
      bridge: Object.keys(window.vitrine),
      ran: window.ran ?? false,
      byName: await outcome('media/autoplay.mpg'),
      otherOrigin: await outcome('data:,x'),
      opened: window.open('about:blank'),
      permission: await Notification.requestPermission(),
      navigated: void (location.href = 'icon.svg'),
    };
  });
  expect(found).toEqual({
    node: ['undefined', 'undefined'],
    bridge: ['send', 'listen'],
    ran: false,
    byName: 404,
    otherOrigin: 'refused',
    opened: null,
    permission: 'denied',
  });
  const before = order(sights).length;
  await until('more loops', () => order(sights).length > before + 2);
  expect(page.url()).toBe('vitrine://stage/');
});
