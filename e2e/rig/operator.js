import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { set } from './player.js';

export const CHORD = 'ctrl+alt+shift+o';
export const READABLE = set({ 'browser.flags': '--remote-debugging-port=0' });

/** Reads the page of a player that was started with `READABLE`. Presses still go in through the X server. */
export async function operatorOf(folder, screen) {
  const [port] = readFileSync(join(folder, 'data/electron/DevToolsActivePort'), 'utf8').split('\n');
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true });
  const page = browser
    .contexts()[0]
    .pages()
    .find((one) => !/^(http|vitrine-page)/.test(one.url()));
  async function press(...names) {
    for (const name of names) {
      const { x, y, width, height } = await page.getByRole('button', { name, exact: true }).boundingBox();
      screen.click(Math.round(x + width / 2), Math.round(y + height / 2));
    }
  }
  return { page, press, panel: page.locator('.operator'), banner: page.locator('.banner') };
}
