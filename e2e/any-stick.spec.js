import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, played, problemsIn, SLOW, test } from './fixtures.js';
import { isNear, nameOf } from './rig/colours.js';
import { clip, flat, made, still, text, tone, writeCard } from './rig/media.js';
import { hdrBars, heicPhoto, pdf } from './rig/office.js';
import { set, vitrine } from './rig/player.js';
import { interruptions, order, shows } from './rig/showings.js';
import { hears } from './rig/speaker.js';
import { until } from './rig/wait.js';

const [GREEN, WHITE] = [
  [0, 191, 0],
  [245, 245, 245],
];
const stick = () => ({
  'IMG_0001.HEIC': heicPhoto(1),
  'IMG_0002.HEIC': heicPhoto(2),
  'IMG_0003.MOV': hdrBars([GREEN, [255, 255, 255]], 'arib-std-b67', { frames: 50 }),
  'Leaflet.pdf': pdf([3, 4]),
  '00001.MTS': clip(5, { size: '640x360', frames: 60, extension: 'MTS', extra: '-f mpegts' }),
  'music/song.mp3': tone('mp3', 440, 2),
});
const whitePixels = ({ pixels }) => pixels.filter((part, at) => at % 4 === 1 && part > 200).length;

test(
  'a dragged folder of what phones, cameras and offices make just plays',
  SLOW,
  async ({ play, screen, speaker, folder }) => {
    const sticks = join(folder, 'sticks');
    mkdirSync(sticks);
    const player = play(null, { args: set({ 'drives.watch': sticks }), env: speaker.env });
    const sights = await screen.watch();
    writeCard(join(folder, 'new', 'Holiday'), stick());
    renameSync(join(folder, 'new'), join(sticks, 'stick'));
    await shows(sights, 1);
    await hears(speaker, 440);
    await until('the HDR clip', () => {
      const grab = screen.grab();
      return isNear(grab.at(320, 360), GREEN, 24) && isNear(grab.at(960, 360), WHITE, 12);
    });
    await patiently.poll(() => order(sights).slice(0, 6)).toEqual([5, 1, 2, 3, 4, 5]);
    expect(interruptions(sights).filter(({ kind }) => kind === 'black')).toEqual([]);
    expect(problemsIn(player)).toEqual([]);
  },
);

test(
  'three lines shuffle and fade that stick, and three more give it opening hours',
  SLOW,
  async ({ play, screen, speaker, folder }) => {
    const hours = (open) => text(open, '24 Dec to 26 Dec off', 'otherwise off');
    const today = new Date().toLocaleDateString('sv');
    const card = join(folder, 'card');
    const player = play(
      {
        ...stick(),
        'autoplay.bsp': text('slideinterval 8', 'transition fade', 'shuffle'),
        'autoschedule.txt': text(`${today} to 2999-01-01`),
      },
      { env: speaker.env },
    );
    const sights = await screen.watch();
    await until('every slide', () => new Set(order(sights)).size === 5, 90_000);
    expect(interruptions(sights).filter(({ kind }) => kind === 'black')).toEqual([]);

    // It is closed today, whichever day that is.
    const later = new Date(Date.now() + 3 * 86_400_000).toLocaleDateString('en', { weekday: 'long' });
    writeCard(card, { 'autoschedule.txt': hours(`${later} 10:00-17:30`) });
    await player.says(/ {2}off/);
    await until('black', () => sights.at(-1).kind === 'black');
    await until('silence', () => speaker.recent(50).every((sample) => sample === 0));
    expect(problemsIn(player)).toEqual([]);

    writeCard(card, { 'autoschedule.txt': hours('Tue-Sun 10:00-17:30') });
    const at = (time) =>
      JSON.parse(
        vitrine(['simulate', card, '--at', time, '--for', '1', '--json', '--data-dir', folder]).stdout.split(
          '\n',
        )[0],
      ).type;
    expect(['2031-12-23T10:00', '2031-12-23T17:30', '2031-12-24T10:00'].map(at)).toEqual([
      'play',
      'off',
      'off',
    ]);
  },
);

test('a drawing is shown with its styles, and its script is not run', async ({ play, screen }) => {
  const drawing = text(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 9"><style>.left { fill: #c82828 }</style>',
    '<rect class="left" width="8" height="9"/><rect x="8" width="8" height="9" style="fill: #28c828"/>',
    '<script>document.querySelector("rect").remove()</script></svg>',
  );
  play({ 'a.svg': drawing });
  await patiently
    .poll(() => [10, 1270].map((x) => nameOf(screen.grab().at(x, 10))))
    .toEqual(['red', 'green']);
});

test('a song before any picture shows its cover, or else its name', async ({ play, screen }) => {
  const covered = made('mp3', ['-i', tone('mp3', 440, 2), '-i', still(7), '-map 0 -map 1 -c copy']);
  const player = play({ 'Evening song.mp3': tone('mp3', 440, 2), 'Morning.mp3': covered });
  const sights = await screen.watch();
  await shows(sights, 7);
  await until('its name', () => sights.at(-1).kind !== 'marker' && whitePixels(screen.grab()) > 2000);
  expect(played(player).slice(0, 2)).toEqual(['Evening song.mp3', 'Morning.mp3']);
});

test("a film's own subtitles are shown, at the size that is asked for", async ({ play, screen }) => {
  const words = text('1', '00:00:00,000 --> 00:00:02,000', 'Welcome');
  const film = made(
    'mkv',
    [
      '-loop 1 -r 5 -t 2 -i',
      flat('navy'),
      '-f srt -i pipe:0 -pix_fmt yuv420p -c:v libx264 -disposition:s default',
    ],
    words,
  );
  play({ 'a.mkv': film, 'autoplay.bsp': text('subtitlesize 100', 'a.mkv', 'subtitlesize 200', 'a.mkv') });
  const lit = () =>
    [screen.grab()].map((grab) =>
      grab.at(20, 20)[2] > 100 && grab.at(20, 20)[1] < 20 ? whitePixels(grab) : 0,
    )[0];
  const sizes = new Set();
  await until('two sizes', () => {
    const count = lit();
    if (count > 300) sizes.add(count);
    return Math.max(...sizes) > 3 * Math.min(...sizes);
  });
});
