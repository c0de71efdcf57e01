import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALONE, expect, patiently, played, problemsIn, test } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { clip, flat, made, still, text } from './rig/media.js';
import { operatorOf, READABLE } from './rig/operator.js';
import { page, serveSite } from './rig/pages.js';
import { interruptions, moves, showings, shows } from './rig/showings.js';
import { hears } from './rig/speaker.js';
import { until } from './rig/wait.js';

const srt = (words) => text('1', '00:00:00,000 --> 00:01:00,000', words);

/** WCAG's ratio for each piece of text or sign in `selector`, over white where its ground lets that through. */
function contrastsIn(selector) {
  const partsOf = (colour) => colour.match(/[\d.]+/g).map(Number);
  const light = (parts) =>
    parts
      .slice(0, 3)
      .reduce(
        (sum, part, at) =>
          sum +
          [0.2126, 0.7152, 0.0722][at] *
            (part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4),
        0.05,
      );
  const groundOf = (element) => {
    if (element.matches('.root')) return [255, 255, 255];
    const [red, green, blue, alpha = 1] = partsOf(getComputedStyle(element).backgroundColor);
    const under = element.matches('.subtitle span') ? [255, 255, 255] : groundOf(element.parentElement);
    return [red, green, blue].map((part, at) => part * alpha + under[at] * (1 - alpha));
  };
  return [...document.querySelectorAll(selector)].map((element) => {
    const pair = [light(partsOf(getComputedStyle(element).color)), light(groundOf(element))];
    return Math.max(...pair) / Math.min(...pair);
  });
}

test(
  'a zone’s clips stay gapless beside slides, under a logo, a clock and a ticker',
  ALONE,
  async ({ play, screen }) => {
    const sights = await screen.watch();
    const player = play({
      'a.mp4': clip(1, { size: '640x180', rate: 10, frames: 10 }),
      'b.mpg': clip(2, { size: '640x180', rate: 25, frames: 10, codec: 'mpeg2' }),
      'red.png': flat('0xc82828'),
      'green.png': flat('0x28c828'),
      'blue.png': flat('0x2828c8'),
      'autoplay.bsp': text(
        ...[
          'logo blue.png top-left',
          'clock',
          'ticker News',
          'DefineZone Video 0,144,1280,360',
          'a.mp4',
          'b.mpg',
        ],
        ...['DefineZone Images 0,504,640,150', 'imagemode 3', 'slideinterval 1', 'red.png', 'green.png'],
      ),
    });
    for (const colour of ['red', 'green'])
      await patiently.poll(() => nameOf(screen.grab().at(300, 580)), { intervals: [100] }).toBe(colour);
    await until('three passes', () => showings(sights).length > 6);
    expect(
      showings(sights)
        .slice(2, 6)
        .map(({ clip, frames }) => [clip, frames.length]),
    ).toEqual([
      [1, 10],
      [2, 10],
      [1, 10],
      [2, 10],
    ]);
    expect([nameOf(screen.grab().at(60, 60)), interruptions(sights), problemsIn(player)]).toEqual([
      'blue',
      [],
      [],
    ]);
  },
);

test('a ticker follows its file, and a feed’s words stay words, and stay after a restart', async ({
  play,
  screen,
  folder,
}) => {
  const item = '<description>&lt;img src=x&gt;Tide at &amp;lt;b&amp;gt;noon</description>';
  const site = await serveSite({ feed: text(`<rss><channel><item>${item}</item></channel></rss>`) });
  const files = {
    'news.txt': text('<b>One</b>'),
    'autoplay.bsp': text(
      'ticker news.txt',
      'Language de',
      `DefineZone RSS 0,0,1280,100 1 1 5 ${site.url}feed`,
      'DefineZone Clock 0,200,1280,100 0',
    ),
  };
  for (const isDown of [false, true]) {
    const player = play(files, { args: READABLE });
    await player.says(/Hardware video/);
    const { page: stage } = await operatorOf(folder, screen);
    await patiently(stage.locator('.widget-text')).toHaveText(['Tide at <b>noon', /^\d+\. \S+ \d{4}$/]);
    await patiently(stage.locator('.sign-ticker')).toContainText('<b>One</b>');
    if (isDown) await player.says(/line 3: the feed .* cannot be read/);
    else {
      writeFileSync(join(folder, 'card/news.txt'), 'Two');
      await patiently(stage.locator('.sign-ticker')).toContainText('Two');
      expect(player.output.match(/Playing "card"/g)).toHaveLength(1);
    }
    site.close();
    await player.close();
  }
});

test('a visitor changes a film’s language, pauses it, switches its subtitles and goes back', async ({
  play,
  screen,
  speaker,
  folder,
}) => {
  const film = (sound) => clip(2, { size: '320x180', rate: 10, frames: 1200, sound, extra: '-g 10' });
  const tags = '-metadata:s:a:0 language=eng -metadata:s:a:1 language=ger';
  const sights = await screen.watch();
  const player = play(
    {
      'menu.png': still(1),
      'film.mp4': made('mp4', ['-i', film(500), '-i', film(900), '-map 0 -map 1:a -c copy', tags]),
      'film.en.srt': srt('Hello'),
      'film.de.srt': srt('Hallo'),
      'autoplay.csv': text(
        ...[
          'LANGUAGES,en,de',
          'CONTROLS,pause,back,progress,language,subtitles,volume',
          'CLOCK,top-right',
          'TICKER,Open, all day',
        ],
        ...[
          'EVENTS,,elo:0:0:1024:768,videoend',
          'STATE,menu.png,film.mp4',
          'STATE,film.mp4,:counter(Missed),menu.png',
        ],
      ),
    },
    { args: READABLE, env: speaker.env },
  );
  await shows(sights, 1);
  const { page: stage, press } = await operatorOf(folder, screen);
  const subtitle = stage.locator('.showing .subtitle');
  screen.click(640, 300);
  await hears(speaker, 500);
  await patiently(subtitle).toHaveText('Hello');
  await press('Deutsch');
  await hears(speaker, 900);
  await patiently(subtitle).toHaveText('Hallo');
  await moves(sights, 2);
  const frames = sights.filter(({ clip }) => clip === 2).map(({ frame }) => frame);
  expect(frames.at(-1)).toBeGreaterThanOrEqual(Math.max(...frames));
  expect(frames.lastIndexOf(0)).toBeLessThan(2);

  const sizes = await stage
    .locator('.control-bar button')
    .evaluateAll((all) => all.flatMap((one) => [one.offsetWidth, one.offsetHeight]));
  expect((Math.min(...sizes) * 1080) / 720).toBeGreaterThanOrEqual(48);
  const contrasts = await stage.evaluate(
    contrastsIn,
    '.control-bar :is(button, .time), .sign-ticker, .sign-corner-clock, .showing .subtitle span',
  );
  expect([contrasts.length > 10, contrasts.filter((ratio) => ratio < 4.5)]).toEqual([true, []]);

  await press('Pause');
  await patiently(stage.getByRole('button', { name: 'Play' })).toBeVisible();
  const { height } = await subtitle.boundingBox();
  await press('Size of subtitles');
  await patiently.poll(async () => (await subtitle.boundingBox()).height / height).toBeCloseTo(1.4, 1);
  await press('Subtitles');
  await patiently(subtitle).toHaveText('');
  await press('Position');
  await until('the middle of the film', () => Math.abs(sights.at(-1).frame - 600) < 20);
  screen.xdotool('key', 'space');
  await moves(sights, 2);
  await press('Back');
  await shows(sights, 1);
  await patiently(stage.locator('.control-bar')).toHaveCount(0);
  expect([played(player), interruptions(sights), problemsIn(player)]).toEqual([
    ['menu.png', 'film.mp4', 'menu.png'],
    [],
    [],
  ]);
  expect(player.output).not.toContain('Missed');
});

test('the keys on the screen are large and legible, and keep clear of their field', async ({
  play,
  screen,
  folder,
}) => {
  const player = play(
    {
      'index.html': page(
        1,
        '',
        '<input lang="de" style="position: fixed; bottom: 0; width: 100%; height: 99px">',
      ),
    },
    { args: READABLE },
  );
  await player.says(/play index.html/);
  const { page: stage } = await operatorOf(folder, screen);
  const keys = stage.locator('.screen-keyboard.at-top button');
  await patiently.poll(() => (screen.click(640, 680), keys.allTextContents())).toContain('ü');
  const sizes = await keys.evaluateAll((all) => all.flatMap((one) => [one.offsetWidth, one.offsetHeight]));
  expect((Math.min(...sizes) * 1080) / 720).toBeGreaterThanOrEqual(48);
  expect(Math.min(...(await stage.evaluate(contrastsIn, '.screen-keyboard button')))).toBeGreaterThanOrEqual(
    4.5,
  );
});
