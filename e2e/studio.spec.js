import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect as hastily, patiently as expect, SLOW } from './fixtures.js';
import { clip, still, text, writeCard } from './rig/media.js';
import { page as webPage, serveSite } from './rig/pages.js';
import { picture, small, test } from './studio-fixture.js';

test(
  'a kiosk is drawn, clicked, broken and mended, and a small region wins over a large one',
  SLOW,
  async ({ open, speaker }) => {
    const files = {
      'menu.png': picture(1),
      'whale.mp4': clip(2, { ...small, frames: 600 }),
      'map.png': picture(3),
    };
    const { page, button, drag, touch, field, type, status, lit, sees, read, write, card } = await open(
      files,
      {
        env: speaker.env,
      },
    );
    const leadTo = (name) =>
      field('Leads to', page.getByRole('region', { name: 'Regions' })).selectOption(name);
    await button('Start a touch kiosk').dblclick();
    await expect(lit).toHaveText(/menu.png/);
    await expect(page.getByText('nothing leads from the first state')).toHaveCount(2);

    await button('Draw regions').click();
    await drag([0.5, 0.5], [0.75, 0.9]);
    await leadTo('map.png');
    await expect(status).toHaveText('Saved: added a region of menu.png.');
    await button('map.png').click();
    await expect(button('Region that leads to menu.png')).toBeVisible();
    await drag([0.1, 0.1], [0.3, 0.3]);
    await leadTo('whale.mp4');
    await expect(status).toHaveText('Saved: added a region of map.png.');
    const drawn = read();
    await button('Undo').dblclick();
    await expect(status).toHaveText('Undone: added a region of map.png.');
    await page.keyboard.press('Control+Shift+Z');
    await expect(status).toHaveText('Redone: added a region of map.png.');
    expect(read()).toBe(drawn);
    await button('Draw regions').click();
    await button('Outlines').click();
    await expect(page.locator('.outlines .region')).toHaveCount(2);
    await expect.poll(sees).toBe(3);
    await expect(async () => {
      await touch(0.2, 0.2);
      await hastily(lit).toHaveText(/whale/);
    }).toPass();
    await expect.poll(sees).toBe(2);
    await expect.poll(() => speaker.samples().some((sample) => Math.abs(sample) > 0.2)).toBe(true);

    write(drawn.replace('EVENTS', 'EVNTS'));
    await expect(page.getByRole('alert')).toContainText('Is "EVNTS" meant to be EVENTS?');
    expect(await sees()).toBe(2);
    await page.getByRole('alert').getByRole('button').click();
    await expect(page.locator('.sheet [aria-current]')).toHaveText('EVNTS');
    await type('Cell A2', 'EVENTS');
    await expect(page.getByRole('alert')).toHaveCount(0);
    expect(read()).toBe(drawn);

    renameSync(card, `${card}-away`);
    await expect(page.getByRole('alert')).toContainText('it is not there');
    writeCard(card, { ...files, 'autoplay.csv': text('EVENTS', 'STATE,map.png') });
    await expect.poll(sees).toBe(3);
  },
);

test(
  'regions are moved, resized and removed while a schedule waits, and a file that is held is left alone',
  SLOW,
  async ({ open }) => {
    const table =
      '\ufeffEVENTS;;eloc:512:384:100;mstimeout:900\nSTATE;a.png;"b.png:gpios(0;1)"\nSTATE;b.png;;a.png;a note\n';
    const { page, button, tab, drag, touch, field, type, status, read, write, card, lit, sees } = await open({
      ...{
        'a.png': picture(1),
        'b.png': picture(2),
        'c.png': picture(3),
        'autoplay.csv': Buffer.from(table),
      },
      'autoschedule.txt': text('otherwise c.png', '1 Jan 2020', '1 Jan 2020 autoplay.csv'),
    });
    await expect.poll(sees).toBe(3);
    await field('Show').selectOption('autoplay.csv');
    await field('Rotation').selectOption('90');
    await field('Screen').selectOption({ label: '1080 × 1080' });
    await expect(page.getByText("the shape of the table's first picture")).toHaveCount(0);
    await button('Draw regions').click();
    await expect(page.getByText("the shape of the table's first picture")).toBeVisible();
    await expect(button('Region that leads to b.png')).toBeVisible();
    await touch(0.5, 0.5);
    await drag([0.5, 0.5], [0.75, 0.5]);
    await expect(status).toHaveText('Saved: moved a region of a.png.');
    await field('Radius').fill('50');
    await button('Restart card').evaluate((element) => element.click());
    write(`${table.replace('512', '768')}STATE;c.png\n`);
    await expect(button('c.png')).toBeVisible();
    await expect(field('Radius')).toHaveValue('50');
    await button('Region that leads to b.png').press('Shift+ArrowDown');
    await page.keyboard.press('ArrowDown');
    await expect.poll(read).toMatch(/^\ufeffEVENTS;;eloc:768:395:\d+;/);

    write(table);
    await expect(button('c.png')).toHaveCount(0);
    await field('State').selectOption({ label: 'b.png' });
    await expect(lit).toHaveText(/b.png/);
    await lit.click();
    await button('Restart card').click();
    await button('Add region').click();
    await page.keyboard.press('Escape');
    await expect(button('New region')).toHaveCount(0);
    await button('Add region').click();
    await page.keyboard.press('ArrowLeft');
    await type('Width', '614');
    write('', '.~lock.autoplay.csv#');
    const leadsTo = field('Leads to', page.getByRole('region', { name: 'Regions' }));
    await leadsTo.selectOption('a.png');
    await expect(status).toContainText('has it open');
    rmSync(join(card, '.~lock.autoplay.csv#'));
    await leadsTo.selectOption('a.png');
    await expect(status).toHaveText('Saved: added a region of b.png.');
    expect(read()).toBe(table.replace('900', '900;;elo:409:307:614:154').replace('a note', 'a note;a.png'));
    await button('Remove region').click();
    await expect.poll(read).toBe(table.replace('900', '900;;').replace('a note', 'a note;'));
    await button('Draw regions').click();
    await tab('Log');
    await expect(page.getByRole('log', { name: 'Log' }).locator('p').last()).toContainText('play c.png');
  },
);

test(
  'a folder whose table is broken leads to the fault, and all fits a small window',
  SLOW,
  async ({ open }) => {
    const files = {
      'a.png': picture(1),
      'tall.png': still(2, { size: '360x640' }),
      'autoplay.csv': text('STATE,tall.png'),
    };
    const { page, button, tab, type, write, shoot } = await open(files, {
      viewport: { width: 1024, height: 700 },
    });
    await expect(page.getByRole('alert')).toContainText('autoplay.csv has a fault');
    await expect(button('Start a playlist')).toHaveCount(0);
    await page.getByRole('alert').getByRole('button').click();
    await expect(page.locator('.sheet [aria-current]')).toHaveText('STATE');
    await shoot('broken');
    await button('Insert above').click();
    await expect(page.locator('.sheet [aria-current]')).toHaveText('');
    await type('Cell A1', 'EVENTS');
    await expect(page.getByRole('alert')).toHaveCount(0);
    write(
      text(
        'LANGUAGES,en,de',
        'EVENTS,,elo:0:0:500:500,timeout:30',
        'STATE,tall.png,a.png,a.png',
        'STATE,a.png,back',
      ),
    );
    await expect(page.getByText('360 × 640, so that the regions stay on it')).toBeVisible();
    const cutOff = () =>
      page
        .locator('header, .bar, .form .row, .event')
        .evaluateAll((all) =>
          all.flatMap((one) => (one.scrollWidth > one.clientWidth + 1 ? one.textContent : [])),
        );
    for (const name of ['Diagram', 'Settings', 'Hours', 'Media', 'Files']) {
      await tab(new RegExp(`^${name}`));
      if (name === 'Diagram') await button('tall.png').click();
      if (name === 'Hours') await button('Add hours').click();
      if (name === 'Hours') await expect(button('Mon')).toBeVisible();
      await shoot(`small-${name}`);
      expect(await cutOff()).toEqual([]);
    }
  },
);

test('choices made while a save is under way go where they were meant', async ({ open }) => {
  const { tab, field, read, studio } = await open({
    'a.png': picture(1),
    'b.png': picture(2),
    'autoplay.bsp': text('a.png'),
  });
  async function whileSaving(act) {
    studio.child.kill('SIGSTOP');
    await act().finally(() => studio.child.kill('SIGCONT'));
  }
  await tab('Settings');
  await expect(field('Logo')).toContainText('b.png');
  await whileSaving(async () => {
    await field('Logo').selectOption('a.png');
    await field('Clock on the sign').focus();
  });
  await expect(field('Corner of the logo')).toBeVisible();
  await hastily(field('Clock on the sign')).toBeFocused();
  await whileSaving(async () => {
    await field('Logo').selectOption('b.png');
    await field('Corner of the logo').selectOption('bottom-right');
  });
  await expect.poll(() => read('autoplay.bsp')).toContain('logo b.png bottom-right');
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
  await tab('Hours');
  await page.getByLabel('Clock').fill('2031-12-22T20:00');
  await expect(page.locator('.block[aria-current=true]')).toHaveAccessibleName('Mon 22 Dec 18:00 1.png');
  await expect.poll(sees).toBe(1);
  await button('Wed 24 Dec 09:00 day.bsp').click();
  await expect.poll(sees).toBe(2);
  await tab('Timeline');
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
  await tab('Script');
  const [printed, current] = [page.getByLabel('Console'), page.locator('.code [aria-current] th')];
  await expect(printed).toContainText('kept');
  await expect(current).toHaveText('4');
  await page.getByLabel('Serial', { exact: true }).fill('hello');
  await button('Send Serial').click();
  await page.getByLabel('BrightScript prompt').fill('? ucase(heard)');
  await page.keyboard.press('Enter');
  await expect(printed).toContainText(/BrightScript> \? ucase\(heard\).*HELLO/);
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
