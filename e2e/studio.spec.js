import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect as hastily, patiently as expect, test as base, SLOW } from './fixtures.js';
import { launchBrowser } from './rig/browser.js';
import { clip, still, text, writeCard } from './rig/media.js';
import { page as webPage, serveSite } from './rig/pages.js';
import { isolated } from './rig/player.js';
import { moves, shows } from './rig/showings.js';
import { openStudio } from './rig/studio.js';

const small = { size: '640x360' };
const picture = (id) => still(id, small);

const test = base.extend({
  async open({ folder }, use) {
    let [browser, opened] = [];
    await use(async (files, env) => {
      const card = writeCard(join(folder, 'card'), files);
      browser = await launchBrowser(env && { env: isolated(env), ignoreDefaultArgs: ['--mute-audio'] });
      opened = await openStudio(browser, card, join(folder, 'data'));
      const read = (name = 'autoplay.csv') => readFileSync(join(card, name), 'utf8');
      const write = (content, name = 'autoplay.csv') => writeFileSync(join(card, name), content);
      return { ...opened, card, read, write };
    });
    await opened?.close();
    await browser?.close();
    hastily([opened?.complaints, opened?.studio.child.exitCode]).toEqual([[], 0]);
  },
});

test('from a folder to a kiosk: draw, save, click, break, mend, and play it on the real player', async ({
  open,
  play,
  screen,
  speaker,
}) => {
  const files = {
    'menu.png': picture(1),
    'whale.mp4': clip(2, { ...small, frames: 600 }),
    'map.png': picture(3),
  };
  const { page, button, drag, touch, lit, sees, read, write, card, close } = await open(files, speaker.env);
  await button('Start a touch kiosk').click();
  await expect(lit).toHaveText(/menu.png/);
  await expect(page.getByText('nothing leads from the first state')).toHaveCount(2);

  await button('Draw regions').click();
  await drag([0.5, 0.5], [0.75, 0.9]);
  await page.getByLabel('Leads to', { exact: true }).selectOption('whale.mp4');
  await button('Save').click();
  await expect(page.getByRole('status')).toHaveText('Saved into autoplay.csv.');
  expect(read()).toMatch(/,videoend,elo:3[12]\d:1[78]\d:1[56]\d:14\d\r\nSTATE,menu.png,,,,whale.mp4\r\n/);
  await button('Draw regions').click();
  await button('Outlines').click();
  await expect(page.locator('.outlines .region')).toHaveCount(1);
  await expect.poll(sees).toBe(1);
  await touch(0.2, 0.2);
  await expect(async () => {
    await touch(0.6, 0.7);
    await hastily(lit).toHaveText(/whale/);
  }).toPass();
  await expect.poll(sees).toBe(2);
  await expect.poll(() => speaker.samples().some((sample) => Math.abs(sample) > 0.2)).toBe(true);

  const good = read();
  write(good.replace('EVENTS', 'EVNTS'));
  await expect(page.getByRole('alert')).toContainText('Is "EVNTS" meant to be EVENTS?');
  expect(await sees()).toBe(2);
  write(`A title moves every row down\r\n${good.replace(',whale.mp4\r', ',whael.mp4\r')}`);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(lit).toHaveText(/whale/);
  await button('autoplay.csv, cell F4').click();
  await expect(page.locator('.sheet [aria-current]')).toHaveText('whael.mp4');
  write(good);
  await expect(page.locator('.problems .error')).toHaveCount(0);
  await close();

  const sights = await screen.watch();
  play(null, { args: [card] });
  await shows(sights, 1);
  screen.click(780, 500);
  await moves(sights, 2);
});

test('regions are moved, resized, undone and removed, and a file that has changed or is held is left alone', async ({
  open,
}) => {
  const table =
    '\ufeffEVENTS;;eloc:512:384:100;mstimeout:900\nSTATE;a.png;"b.png:gpios(0;1)"\nSTATE;b.png;;a.png;a note\n';
  const { page, button, drag, touch, read, write, card, lit } = await open({
    'a.png': picture(1),
    'b.png': picture(2),
    'autoplay.csv': Buffer.from(table),
  });
  const status = page.getByRole('status');
  await page.getByLabel('Rotation').selectOption('90');
  await page.getByLabel('Screen').selectOption({ label: '1080 × 1080 (1:1)' });
  await button('Draw regions').click();
  await touch(0.5, 0.5);
  await drag([0.5, 0.5], [0.75, 0.5]);
  await page.getByLabel('Radius').fill('50');
  await button('Region that leads to b.png').press('Shift+ArrowDown');
  await button('Save').click();
  await expect(status).toContainText('Saved');
  expect(read().replace(/eloc:76\d:394:50/, 'eloc:512:384:100')).toBe(table);
  await button('Undo').click();
  await expect.poll(read).toBe(table);

  await page.getByLabel('State', { exact: true }).selectOption({ label: 'b.png' });
  await expect(lit).toHaveText(/b.png/);
  await button('Add region').click();
  await drag([0.6, 0.5 + (0.1 * 9) / 16], [1.2, 1]);
  await page.getByLabel('Leads to', { exact: true }).selectOption('a.png');
  const edited = `${table}STATE;typo.png\n`;
  write(edited);
  await button('Save').click();
  await expect(status).toContainText('it has been changed meanwhile');
  await expect(button('typo.png')).toBeVisible();
  write('', '.~lock.autoplay.csv#');
  await button('Save').click();
  await expect(status).toContainText('has it open');
  expect(read()).toBe(edited);
  rmSync(join(card, '.~lock.autoplay.csv#'));
  await button('Save').click();
  await expect(status).toContainText('Saved');
  expect(read()).toBe(edited.replace('900', '900;;elo:410:307:614:461').replace('a note', 'a note;a.png'));
  await button('Region that leads to a.png').press('Enter');
  await button('Remove').click();
  await expect.poll(read).toBe(edited.replace('900', '900;;').replace('a note', 'a note;'));
});

test('a double click makes its change once, and is not refused', async ({ open }) => {
  const { page, button, lit, read } = await open({ 'menu.png': picture(1), 'map.png': picture(2) });
  // In one task, so that the second click always comes before the answer to the first.
  const clickTwice = (name) => button(name).evaluate((element) => [element.click(), element.click()]);
  await clickTwice('Start a touch kiosk');
  await expect(lit).toHaveText(/menu.png/);
  const started = read();
  await button('Draw regions').click();
  await button('Add region').click();
  await page.getByLabel('Leads to', { exact: true }).selectOption('map.png');
  await clickTwice('Save');
  await expect.poll(read).toContain('elo:256:144:128:72');
  await expect(page.getByText('was not changed')).toHaveCount(0);
  await button('Undo').click();
  await expect.poll(read).toBe(started);
  await expect(button('Region that leads to map.png')).toHaveCount(0);
  await expect(page.getByRole('status')).toHaveText('Saved into autoplay.csv.');
});

test('virtual hardware drives a table, whose names stay text and whose counters and exports stay in memory', async ({
  open,
  folder,
}) => {
  const odd = '<img src=x onerror=alert(1)>.png';
  const { page, button, lit, tab, card, touch, sees } = await open({
    'a.png': picture(1),
    [odd]: picture(2),
    'autoplay.csv': text(
      'EVENTS,,button:12,serial:go,udp:go,usbstring:42,remote:MENU,elo:0:0:512:384',
      `STATE,a.png,${odd}:gpios(3):udpSend(<b>hi</b>),,${odd}:counter(Seen),,Execute CopyRegistry(out.csv),${odd}`,
      `STATE,${odd},,a.png:serialSend(back),,a.png,<script>x</script>`,
    ),
  });
  const enter = async (label, typed, state) => {
    await page.getByLabel(label, { exact: true }).fill(typed);
    await page.keyboard.press('Enter');
    await expect(lit).toHaveAccessibleName(state);
  };
  await expect.poll(sees).toBe(1);
  await button('Button 12').press('Space');
  await expect(page.getByLabel('Light 3 on')).toBeVisible();
  await enter('Serial', 'go', 'a.png');
  await enter('UDP', 'go', odd);
  await enter('Bar code', '42', 'a.png');
  await expect(page.getByLabel('Sent by the card')).toHaveText(/UDP: <b>hi<\/b>.*Serial: back/);
  await expect(page.locator('.problems')).toContainText('there is no state "<script>x</script>"');
  await page.getByLabel('Remote', { exact: true }).selectOption('MENU');
  await button('Send Remote').click();
  await tab('Log');
  await expect(page.getByRole('log', { name: 'Log' })).toContainText('registry was written');
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('row').last()).toHaveText('UserSeen1');
  expect([existsSync(join(card, 'out.csv')), existsSync(join(folder, 'data/registry.json'))]).toEqual([
    false,
    false,
  ]);

  await page.getByLabel('Rotation').selectOption('270');
  await expect(async () => {
    await touch(0.2, 0.45);
    await hastily(lit).toHaveAccessibleName(odd);
  }).toPass();
  await page.keyboard.press('Tab');
  await expect(button('Button 0')).toBeFocused();
  await button('a.png').click();
  await expect.poll(sees).toBe(1);
});

test('a schedule has a week and a clock, its playlist a timeline, and a script its line and console', async ({
  open,
}) => {
  const { page, button, tab, write, card, sees } = await open({
    ...Object.fromEntries([1, 2, 3].map((id) => [`${id}.png`, picture(id)])),
    'day.bsp': text('slideinterval 600', '2.png', '3.png'),
    'autoschedule.txt': text('*/*/*-*-09:00', 'day.bsp', '*/*/*-*-18:00', '1.png'),
  });
  await page.getByLabel('Clock').fill('2031-12-22T20:00');
  await expect(page.locator('.block[aria-current=true]')).toHaveAccessibleName('Mon 22 Dec 18:00 1.png');
  await expect.poll(sees).toBe(1);
  await button('Wed 24 Dec 09:00 day.bsp').click();
  await expect.poll(sees).toBe(2);
  await tab('Its shows');
  await page.getByRole('button', { name: '10:00 3.png' }).click();
  await expect.poll(sees).toBe(3);

  write(
    text(
      'WriteAsciiFile("note.txt", "kept") : DeleteFile("1.png")',
      'port = CreateObject("roMessagePort") : line = CreateObject("roSerialPort", 0, 9600) : line.SetLineEventPort(port)',
      'print ReadAsciiFile("note.txt")',
      'heard = wait(0, port).GetString()',
      'stop',
    ),
    'autorun.brs',
  );
  const [printed, current] = [page.getByLabel('Console'), page.locator('.code [aria-current] th')];
  await expect(printed).toContainText('kept');
  await expect(current).toHaveText('4');
  await page.getByLabel('Serial', { exact: true }).fill('hello');
  await button('Send Serial').click();
  await page.getByLabel('BrightScript prompt').fill('? ucase(heard)');
  await page.keyboard.press('Enter');
  await expect(printed).toContainText('HELLO');
  expect(readdirSync(card).filter((name) => /note|1/.test(name))).toEqual(['1.png']);
});

test('pages and zones play in the preview, and a page leads on', async ({ open }) => {
  const site = await serveSite({ 'a.html': webPage(3, "onclick = () => vitrine.send('next')") });
  const { sees, touch, lit } = await open({
    'p.html': webPage(2, "onclick = () => vitrine.send('next')"),
    'a.png': picture(1),
    'zones.bsp': text('DefineZone Images 0,0,1280,720', 'a.png'),
    'autoplay.csv': text(
      'EVENTS,,page:next',
      `STATE,p.html,${site.url}a.html`,
      `STATE,${site.url}a.html,zones.bsp`,
      'STATE,zones.bsp',
    ),
  });
  for (const id of [2, 3]) {
    await expect.poll(sees).toBe(id);
    await touch(0.5, 0.3);
  }
  await expect.poll(sees).toBe(1);
  await expect(lit).toHaveText(/zones.bsp/);
  site.close();
});

test(
  'the screens of one card play side by side, move together, and follow a change',
  SLOW,
  async ({ open }) => {
    const { page, sees, touch, card } = await open({
      ...{
        'screen1/a.png': picture(1),
        'screen1/b.png': picture(2),
        'screen2/a.png': picture(3),
        'screen2/b.png': picture(4),
      },
      'screen1/autoplay.csv': text('EVENTS,,elo:0:0:1024:768', 'STATE,a.png,b.png', 'STATE,b.png,a.png'),
    });
    const both = async () => [await sees(0), await sees(1)];
    await expect.poll(both).toEqual([1, 3]);
    // Each then has six connections of its own, so that many long films can play at once.
    const hosts = page
      .mainFrame()
      .childFrames()
      .map((frame) => new URL(frame.url()).hostname);
    hastily(hosts.sort()).toEqual(['127.0.0.1', 'screen2.localhost']);
    await touch(0.5, 0.5);
    await expect.poll(both).toEqual([2, 4]);
    writeCard(card, { 'screen2/b.png': picture(5) });
    await expect.poll(both).toEqual([2, 5]);
  },
);
