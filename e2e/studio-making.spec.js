import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { patiently as expect, problemsIn, SLOW } from './fixtures.js';
import { isNear } from './rig/colours.js';
import { clip, flat, text, tone } from './rig/media.js';
import { vitrine } from './rig/player.js';
import { moves, shows } from './rig/showings.js';
import { picture, small, test } from './studio-fixture.js';

async function writeStick({ page, button, shoot }) {
  await button('Write to a stick…').click();
  await button('Write to STICK').click();
  await expect(page.getByRole('dialog')).toContainText('It is safe to pull the stick.');
  await shoot('stick');
  await button('Close').click();
}

test(
  'a foyer sign with opening hours is made from an empty folder, and the real player plays its stick',
  SLOW,
  async ({ open, play, screen }) => {
    const studio = await open({});
    const { page, button, tab, drop, drag, field, type, status, read, shoot, stick } = studio;
    const line = (name) => page.getByRole('listbox').getByRole('option', { name });
    await shoot('empty');
    await drop({
      'film.mp4': clip(1, { ...small, frames: 90 }),
      'poster.png': flat('red', '640x360'),
      'old.png': flat('blue', '640x360'),
      'logo.png': flat('lime', '120x120'),
      'song.mp3': tone('mp3', 440, 2),
      'cut off.mp4': text('no film'),
    });
    await expect(status).toHaveText('Saved: added 6 files.');
    await expect(page.getByRole('listitem').filter({ hasText: 'cut off.mp4' }).first()).toContainText(
      'will not play',
    );
    await expect(
      page.getByLabel('Media').getByRole('listitem').filter({ hasText: 'film.mp4' }),
    ).toContainText('3 s · 640 × 360');
    await shoot('media');

    await button('Start a playlist').click();
    for (const name of ['cut off.mp4', 'song.mp3', 'logo.png']) {
      await line(name).click();
      await page.keyboard.press('Delete');
      await expect(status).toHaveText(`Saved: removed ${name}.`);
    }
    await button('Zones').click();
    await expect(button('Add zone')).toBeVisible();
    await drag([0.75, 0.005], [1.1, 1.1]);
    await expect(status).toHaveText('Saved: added a zone.');
    await type('X', '1440');
    await type('Y', '0');
    await type('Width', '480');
    await type('Height', '1080');
    await line('old.png').dragTo(line('Zone:'));
    await expect(status).toHaveText('Saved: moved old.png.');
    await line('poster.png').click();
    await page.keyboard.press('Alt+ArrowDown');
    await expect(status).toHaveText('Saved: moved poster.png.');
    await type('Seconds', '8');
    await line('old.png').click();
    await type('Until', '2020-01-15');
    await expect(status).toHaveText('Saved: set the last day of old.png.');
    await shoot('playlist');
    await button('Zones').click();

    await tab('Settings');
    await field('Transition').selectOption('fade');
    await field('Music').selectOption('song.mp3');
    await field('Logo').selectOption('logo.png');
    await field('Clock on the sign').selectOption('bottom-left');
    await field('Shuffle').check();
    await type('Ticker', '=Tours at 11');
    await expect(status).toHaveText('Saved: set the ticker.');
    await shoot('settings');
    expect(read('autoplay.bsp').split('\r\n').slice(1)).toEqual([
      ...[
        'slideinterval 5',
        'videomode 1920x1080x60p',
        'transition fade',
        'music song.mp3',
        'logo logo.png top-left',
      ],
      ...[
        'clock bottom-left',
        'shuffle',
        'ticker “=Tours at 11”',
        'film.mp4',
        'DefineZone VideoOrImages 1440,0,480,1080',
      ],
      ...['poster.png for 8', 'old.png until 2020-01-15', ''],
    ]);

    await tab('Hours');
    const dragOnWeek = async (...spots) => {
      for (const [at, [day, hour]] of spots.entries()) {
        const { x, y, width, height } = await page.locator('.day').nth(day).boundingBox();
        await page.mouse.move(x + width / 2, y + (height * hour) / 24, { steps: 3 });
        await (at ? page.mouse.up() : page.mouse.down());
      }
    };
    await dragOnWeek([1, 10], [6, 17]);
    await expect(status).toHaveText('Saved: added the hours Tue-Sun 10:00-17:00.');
    await dragOnWeek([3, 17], [3, 18.5]);
    await field('Closed from').fill('2031-12-24');
    await field('Closed until').fill('2031-12-26');
    await field('Every year').check();
    await button('Add closed dates').click();
    await expect.poll(() => read('autoschedule.txt')).toBe('Tue-Sun 10:00-18:30\r\n24 Dec to 26 Dec off\r\n');
    await field('Clock').fill('2031-12-23T11:00');
    await expect(page.locator('.block[aria-current=true]')).toHaveAccessibleName(
      'Tue 23 Dec 10:00 autoplay.bsp',
    );
    await shoot('hours');
    await writeStick(studio);
    await studio.close();

    const firstOn = (at) =>
      vitrine([
        'simulate',
        stick,
        '--at',
        at,
        '--for',
        '1',
        '--json',
        '--data-dir',
        join(stick, '../../data'),
      ]).stdout.match(/"type":"(play|off)"/)[1];
    expect(['2031-12-22T11:00', '2031-12-23T18:15', '2031-12-25T11:00'].map(firstOn)).toEqual([
      'off',
      'play',
      'off',
    ]);
    const player = play(null, {
      args: [stick, '--set', `clock.offsetMs=${new Date('2031-12-23T11:00') - Date.now()}`],
    });
    await expect
      .poll(
        () =>
          isNear(screen.grab().at(1120, 360), [255, 0, 0]) && isNear(screen.grab().at(60, 60), [0, 255, 0]),
      )
      .toBe(true);
    await player.says(/play film\.mp4/);
    expect(problemsIn(player)).toEqual([]);
  },
);

test(
  'a kiosk in two languages is made from an empty folder and published, and the real player plays its stick',
  SLOW,
  async ({ open, play, screen, folder }) => {
    const studio = await open({});
    const { page, button, tab, drop, drag, field, type, status, shoot, stick, card } = studio;
    const regions = page.getByRole('region', { name: 'Regions' });
    await drop({ 'menu.png': picture(1), 'menu.de.png': picture(2), 'map.png': picture(3) });
    await expect(status).toHaveText('Saved: added 3 files.');
    await button('Start a touch kiosk').click();
    await expect(status).toHaveText('Saved: started a touch kiosk.');
    await drop({ 'whale.mp4': clip(4, { ...small, frames: 600 }), 'map.png': picture(5) });
    await button('Keep what is there').click();
    await tab('Diagram');
    await button('Add states…').click();
    await field('whale.mp4', page.getByRole('dialog')).check();
    await shoot('picker');
    await button('Add').click();
    await tab('Settings');
    await type('Languages', 'English, Deutsch');
    await field('back').check();
    await expect(status).toHaveText('Saved: set the controls.');
    await shoot('table-settings');
    await tab('Diagram');

    await button('Draw regions').click();
    await expect(regions).toBeVisible();
    await drag([0.05, 0.7], [0.3, 0.9]);
    await drag([0.7, 0.7], [0.95, 0.9]);
    await field('Language', regions).selectOption('next');
    await type('Label in English', 'Deutsch');
    await type('Label in Deutsch', 'English');
    await expect(button('New region')).toHaveCount(1);
    await button('New region').press('Enter');
    await type('Label in English', 'Whales & <more>');
    await field('Leads to', regions).selectOption('whale.mp4');
    await type('Counter', 'Whales', regions);
    await expect(status).toHaveText('Saved: changed a region of menu.png.');
    await button('menu.png').click();
    await button('Add event').click();
    await field('Event').first().selectOption('button');
    await field('Leads to', page.getByRole('group', { name: 'button:0' })).selectOption('map.png');
    await expect(status).toHaveText('Saved: added an event of menu.png.');
    await shoot('regions');
    await button('Draw regions').click();
    await tab('Problems');
    await expect(page.getByText('No problems found.')).toBeVisible();

    await button('Publish…').click();
    await field('Web folder').fill(join(folder, 'web'));
    await button('Publish').click();
    await expect(page.getByRole('dialog')).toContainText('vitrine settings set content.key');
    await shoot('publish');
    expect(existsSync(join(folder, 'web/manifest.json'))).toBe(true);
    await button('Close').click();
    await writeStick(studio);
    await studio.close();
    expect([readdirSync(join(stick, 'buttons')).sort(), readFileSync(join(card, 'map.png'))]).toEqual([
      ['deutsch-1.de.svg', 'deutsch-1.svg', 'whales-more-1.svg'],
      readFileSync(picture(3)),
    ]);

    const sights = await screen.watch();
    const player = play(null, { args: [stick] });
    await shows(sights, 1);
    await expect.poll(() => isNear(screen.grab().at(100, 520), [0x18, 0x28, 0x3c])).toBe(true);
    screen.click(1050, 570);
    await shows(sights, 2);
    if (process.env.SCREENSHOTS) screen.screenshot(join(process.env.SCREENSHOTS, 'kiosk.png'));
    screen.click(200, 570);
    await moves(sights, 4);
    await player.says(/Whales/);
    expect(problemsIn(player)).toEqual([]);
  },
);
