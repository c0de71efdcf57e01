import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from '../e2e/rig/browser.js';
import { still, text, writeCard } from '../e2e/rig/media.js';
import { openStudio } from '../e2e/rig/studio.js';
import { now } from '../e2e/rig/wait.js';
import { median, row, spread } from './figures.js';

const STATES = 500;
const SHAPES = {
  'a chain': (at) => [at + 1],
  'menus of eight': (at) => Array.from({ length: 8 }, (_, choice) => 8 * at + choice + 1),
};

function tableOf(leadsTo, length) {
  const regions = Array.from({ length: 8 }, (_, at) => `elo:${128 * at}:0:128:768`);
  const cells = (at) => leadsTo(at).map((to) => (to < length ? `${to}.png` : ''));
  return text(
    `EVENTS,,timeout:300,${regions}`,
    ...Array.from({ length }, (_, at) => `STATE,${at}.png,0.png,${cells(at)}`),
  );
}

async function timed(start, isThere) {
  const at = now();
  await start();
  await isThere();
  return now() - at;
}

export async function* studio() {
  const browser = await launchBrowser();
  for (const [shape, leadsTo] of Object.entries(SHAPES)) {
    const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
    const files = Array.from({ length: STATES + 5 }, (_, at) => [
      `${at}.png`,
      still(1 + (at % 4), { size: '640x360' }),
    ]);
    const card = writeCard(join(folder, 'card'), {
      ...Object.fromEntries(files),
      'autoplay.csv': tableOf(leadsTo, STATES),
    });
    const startMs = now();
    const { page, close } = await openStudio(browser, card, join(folder, 'data'), {
      width: 1920,
      height: 1080,
    });
    const shown = (selector) => () => page.waitForFunction((one) => document.querySelector(one), selector);
    await shown('.state')();
    const [openMs, reloads, saves, jumps] = [now() - startMs, [], [], []];
    for (let more = 1; more <= 5; more++) {
      await sleep(1500);
      const save = () => writeFileSync(join(card, 'autoplay.csv'), tableOf(leadsTo, STATES + more));
      const isReloaded = () =>
        page.waitForFunction(
          (words) => document.querySelector('.minor').textContent.includes(words),
          `${STATES + more} states`,
        );
      reloads.push(await timed(save, isReloaded));
      saves.push(
        reloads.at(-1) + (await timed(() => undefined, shown(`[data-line="${STATES + more + 1}"]`))),
      );
      await sleep(1500);
      const state = `[data-line="${90 * more}"]`;
      jumps.push(await timed(() => page.dispatchEvent(state, 'click'), shown(`${state}[aria-current=true]`)));
    }
    await shown('.state[aria-current=true] img.loaded')();
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${shape}.png`) });
    await close();
    rmSync(folder, { recursive: true });
    const measured = `${openMs.toFixed(0)} ms; ${spread(reloads)}; ${spread(saves)}; ${spread(jumps)}`;
    yield row(
      `Studio, ${STATES} states in ${shape}: opening; a save to the reload; to a new layout; a jump`,
      measured,
      'a reload in 1000 ms',
      Math.max(...reloads) <= 1000,
    );
  }
  await browser.close();
}

const LINES = 2000;
const picturesUpTo = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`${at}.png`, still(1 + (at % 4), { size: '640x360' })]),
  );

/** From the press of a button in the page, to the frame in which the page has that element. */
const pressUntil = (page, name, selector) =>
  page
    .getByRole('button', { name, exact: true })
    .first()
    .evaluate(async (button, wanted) => {
      const start = performance.now();
      const frame = () => new Promise(globalThis.requestAnimationFrame);
      button.click();
      while (!document.querySelector(wanted)) await frame();
      await frame();
      return performance.now() - start;
    }, selector);

const EDITS = {
  [`${STATES} states: removing one`]: {
    files: () => ({ ...picturesUpTo(STATES), 'autoplay.csv': tableOf(SHAPES['menus of eight'], STATES) }),
    async edit(page, round) {
      await page.dispatchEvent('[data-line="100"]', 'click');
      await sleep(1000);
      return pressUntil(page, 'Remove state', `[data-line="100"][aria-label="${99 + round}.png"]`);
    },
  },
  [`${LINES} lines: moving one`]: {
    files: () => ({ ...picturesUpTo(LINES), 'autoplay.bsp': text(...Object.keys(picturesUpTo(LINES))) }),
    async edit(page, round) {
      if (!round) await page.locator('#line-1').click();
      return pressUntil(page, 'Move down', `#line-${round + 2}[aria-selected=true]`);
    },
  },
};

export async function* studioEdits() {
  const browser = await launchBrowser();
  for (const [name, { files, edit }] of Object.entries(EDITS)) {
    const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
    const { page, close, shoot } = await openStudio(
      browser,
      writeCard(join(folder, 'card'), files()),
      join(folder, 'data'),
      { width: 1920, height: 1080 },
    );
    await page.getByText('No problems found.').waitFor();
    const times = [];
    for (let round = 0; round < 9; round++) times.push(await sleep(1500).then(() => edit(page, round)));
    await shoot(name.split(':')[0]);
    await close();
    rmSync(folder, { recursive: true });
    yield row(`Studio, ${name}`, spread(times), '300 ms', median(times) <= 300);
  }
  await browser.close();
}
