import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test as base } from './fixtures.js';
import { launchBrowser } from './rig/browser.js';
import { still, writeCard } from './rig/media.js';
import { isolated, set } from './rig/player.js';
import { openStudio } from './rig/studio.js';

export const small = { size: '640x360' };
export const picture = (id) => still(id, small);

export const test = base.extend({
  /** Opens the studio on a card of these files, with one empty stick plugged in. */
  async open({ folder }, use) {
    let [browser, opened] = [];
    await use(async (files, { env, viewport } = {}) => {
      const [card, stick] = [join(folder, 'card'), join(folder, 'sticks', 'STICK')];
      for (const made of [card, stick]) mkdirSync(made, { recursive: true });
      writeCard(card, files);
      browser = await launchBrowser(env && { env: isolated(env), ignoreDefaultArgs: ['--mute-audio'] });
      opened = await openStudio(
        browser,
        card,
        join(folder, 'data'),
        viewport,
        set({ 'drives.watch': join(folder, 'sticks') }),
      );
      opened.page.setDefaultTimeout(30_000);
      const read = (name = 'autoplay.csv') => readFileSync(join(card, name), 'utf8');
      const write = (content, name = 'autoplay.csv') => writeFileSync(join(card, name), content);
      return { ...opened, card, stick, read, write };
    });
    await opened?.close();
    await browser?.close();
    expect([opened?.complaints, opened?.studio.child.exitCode]).toEqual([[], 0]);
  },
});
