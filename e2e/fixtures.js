import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { serialCable } from './rig/cable.js';
import { writeCard } from './rig/media.js';
import { counted, serveSite } from './rig/pages.js';
import { startPlayer } from './rig/player.js';
import { startScreen } from './rig/screen.js';
import { startSpeaker } from './rig/speaker.js';

export { expect };

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern. */
export const test = base.extend({
  playFlags: [[], { option: true }],

  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'vitrine-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  async screen({}, use, { tags }) {
    // Five looks a frame are enough to see every frame, and leave the processor to the tests that share it.
    const screen = await startScreen(1280, 720, { lookEveryMs: tags.includes(ALONE.tag) ? 1 : 3 });
    const xdotool = (...args) =>
      execFileSync('xdotool', args, { env: { ...process.env, DISPLAY: screen.display } });
    /** Moves the mouse there until that is `seen`. A busy stage hears several moves as one, and one alone is no mouse. */
    async function point(x, y, seen) {
      const move = () =>
        xdotool('mousemove', `${x - 1}`, `${y}`, 'sleep', '0.05', 'mousemove', `${x}`, `${y}`);
      move();
      const timer = setInterval(move, 1000);
      await seen().finally(() => clearInterval(timer));
    }
    const click = (x, y, button = '1') =>
      xdotool('mousemove', `${x}`, `${y}`, 'mousedown', button, 'mouseup', button);
    await use({ ...screen, xdotool, point, click });
    await screen.close();
  },

  async speaker({}, use) {
    const speaker = await startSpeaker();
    await use(speaker);
    await speaker.close();
  },

  /** Gives a serial device that is not plugged in yet. */
  async cable({ folder }, use) {
    const cables = [];
    await use(() => cables[cables.push(serialCable(join(folder, `tty${cables.length}`))) - 1]);
    for (const cable of cables) await cable.unplug();
  },

  async serve({}, use) {
    const sites = [];
    await use(async (routes) => sites[sites.push(await serveSite(routes)) - 1]);
    for (const site of sites) site.close();
  },

  /** Starts the real player on the test's screen. It has no sound device unless `env` gives it the speaker. */
  async play({ folder, screen, playFlags }, use, testInfo) {
    const players = [];
    await use((files, { args = [], env, dataDir = join(folder, 'data') } = {}) => {
      const card = files ? [writeCard(join(folder, 'card'), files)] : [];
      const player = startPlayer([...card, '--data-dir', dataDir, ...playFlags, ...args], {
        DISPLAY: screen.display,
        ...env,
      });
      players.push(player);
      return player;
    });
    const hasFailed = testInfo.status !== testInfo.expectedStatus;
    if (hasFailed) screen.screenshot(testInfo.outputPath('playing.png'));
    for (const player of players) {
      await player.close();
      if (hasFailed) console.log(player.output);
      expect(player.output).not.toContain('Internal error');
    }
  },
});

export const patiently = expect.configure({ timeout: 30_000 });
export const played = (player) => player.output.match(/(?<= {2}play ).*/g) ?? [];
export const problemsIn = (player) => player.output.match(/(error|warning): .*/g) ?? [];
export const hasCounted = (player, ...names) =>
  patiently.poll(() => counted(player)).toEqual(expect.arrayContaining(names));

/** For a test that judges single frames or samples. The others share the machine, three at a time. */
export const ALONE = { tag: '@alone' };
/** For a test of playing in a browser in place of Electron. `npm run test:browser` runs it. */
export const IN_BROWSER = { tag: '@browser' };
/** For a test that spends long waiting, such as for a hang to be noticed or a film to end. `npm run test:slow` runs it. */
export const SLOW = { tag: '@slow' };
export const SLOW_ALONE = { tag: [SLOW.tag, ALONE.tag] };
