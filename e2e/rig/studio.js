import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMarker } from './marker.js';
import { startCommand } from './player.js';

/** Runs the real command on a card, and opens its address in `browser`. */
export async function openStudio(browser, card, dataDir, viewport, args = []) {
  const studio = startCommand(['studio', card, '--data-dir', dataDir, ...args]);
  const [url] = await studio.says(/^http:\S+/m);
  const opened = await studioPage(browser, url, viewport);
  return { ...opened, studio, close: () => Promise.all([opened.page.close(), studio.close()]) };
}

export async function studioPage(browser, url, viewport = { width: 1280, height: 720 }) {
  const page = await browser.newPage({ viewport });
  const complaints = [];
  page.on('pageerror', (thrown) => complaints.push(thrown.message));
  page.on(
    'request',
    (request) =>
      /^(blob:)?http:\/\/(127\.0\.0\.1|\w+\.localhost):/.test(request.url()) ||
      complaints.push(request.url()),
  );
  await page.goto(url);

  /** A point of the preview, as shares of the screen that the visitor sees. */
  async function spot(across, down) {
    const { x, y, width, height } = await page.locator('.open .screen').boundingBox();
    return [x + across * width, y + down * height];
  }
  async function drag(from, to) {
    await page.mouse.move(...(await spot(...from)));
    await page.mouse.down();
    await page.mouse.move(...(await spot(...to)), { steps: 4 });
    await page.mouse.up();
  }
  /** The number of the test picture that the preview's pixels show. */
  async function sees(nth = 0) {
    const { x, y, width, height } = await page.locator('.screen').nth(nth).boundingBox();
    const input = await page.screenshot({
      clip: { x: x + 1, y: y + height / 2, width: width - 2, height: 1 },
    });
    const row = execFileSync('ffmpeg', '-v error -i - -f rawvideo -pix_fmt bgr0 -'.split(' '), { input });
    return readMarker(row, Math.floor(width) - 2).clip;
  }
  /** As from a file manager. Each is bytes, or the path of a file. */
  async function drop(files) {
    const bytesOf = (content) => (typeof content === 'string' ? readFileSync(content) : content);
    const encoded = Object.entries(files).map(([name, content]) => [
      name,
      bytesOf(content).toString('base64'),
    ]);
    await page.getByRole('tab', { name: 'Media' }).evaluate((target, all) => {
      const dataTransfer = new globalThis.DataTransfer();
      for (const [name, text] of all)
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))], name));
      target.dispatchEvent(new globalThis.DragEvent('drop', { dataTransfer, bubbles: true }));
    }, encoded);
  }
  const field = (label, within = page) => within.getByLabel(label, { exact: true });
  async function type(label, text, within) {
    await field(label, within).fill(text);
    await field(label, within).press('Enter');
  }
  /** For a look at each view, into the folder that SCREENSHOTS names. */
  const shoot = (name) =>
    process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  return {
    ...{ url, page, complaints, drag, sees, drop, field, type, shoot },
    status: page.getByRole('status'),
    touch: async (...at) => page.mouse.click(...(await spot(...at))),
    button: (name) => page.getByRole('button', { name, exact: true }),
    tab: (name) => page.getByRole('tab', { name }).click(),
    lit: page.locator('.state[aria-current=true]'),
  };
}
