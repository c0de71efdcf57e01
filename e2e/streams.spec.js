import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALONE, expect, played, problemsIn, test as base, SLOW_ALONE } from './fixtures.js';
import { hlsOf } from './rig/hls.js';
import { makeCertificate, serveFiles } from './rig/web-server.js';
import { clip, still, text } from './rig/media.js';
import { interruptions, moves, order, showings, shows } from './rig/showings.js';
import { strength } from './rig/speaker.js';
import { until } from './rig/wait.js';

const RATE = 5;
const film = (id, seconds, more) =>
  clip(id, { size: '640x360', rate: RATE, frames: seconds * RATE, extra: `-g ${RATE}`, ...more });

/** A playlist whose newest part is `first` when it is first asked for, and then one more each second. */
const liveList = (first, addressOf = (name) => name) => {
  let began;
  return () => {
    const newest = first + Math.floor((Date.now() - (began ??= Date.now())) / 1000);
    const parts = [5, 4, 3, 2, 1, 0].flatMap((age) => ['#EXTINF:1,', addressOf(`index${newest - age}.ts`)]);
    return text('#EXTM3U', '#EXT-X-TARGETDURATION:1', `#EXT-X-MEDIA-SEQUENCE:${newest - 5}`, ...parts);
  };
};

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async serve({}, use) {
    const sites = [];
    await use(async (files) => sites[sites.push(await serveFiles(files)) - 1]);
    for (const site of sites) site.close();
  },
});

test(
  'streams on the card and on a server play whole between other items',
  ALONE,
  async ({ play, screen, speaker, serve }) => {
    const ranged = ['-hls_segment_type', 'fmp4', '-hls_flags', 'single_file'];
    const site = await serve({
      'real/master.m3u8': text('#EXTM3U', '#EXT-X-STREAM-INF:BANDWIDTH=500000', 'low/index.m3u8'),
      ...hlsOf(film(2, 2, { size: '480x360' }), { folder: 'real/low/', flags: ranged }),
    });
    site.interfere = (name, response) =>
      name === 'tv.m3u8' && response.writeHead(302, { Location: '/real/master.m3u8' }).end();
    const files = {
      ...hlsOf(film(1, 2, { sound: 700 }), { folder: 'Café #1/', isEncrypted: true }),
      'c.mp4': film(3, 1),
      'autoplay.bsp': text('café #1/INDEX.m3u8', `${site.url}tv.m3u8?pass=1`, 'c.mp4'),
    };
    const sights = await screen.watch();
    const player = play(files, { env: speaker.env });
    await until('a pass and a bit', () => showings(sights).length > 4);
    const shown = showings(sights).slice(0, 4);
    expect(shown.map(({ clip, frames }) => [clip, frames.length, frames[0].left])).toEqual([
      [1, 10, 0],
      [2, 10, 160],
      [3, 5, 0],
      [1, 10, 0],
    ]);
    expect([interruptions(sights), problemsIn(player)]).toEqual([[], []]);
    expect(strength(speaker.samples(), 700)).toBeGreaterThan(0.005);
    expect(site.requests.filter(({ headers }) => /Chrome/.test(headers['user-agent']))).toEqual([]);
  },
);

test(
  'a stream that stalls or fails is passed over, and plays again when it is back',
  SLOW_ALONE,
  async ({ play, screen, serve }) => {
    const site = await serve(hlsOf(film(2, 3)));
    // A decoder may keep back all five frames of a single part.
    site.interfere = (name) => name === 'index2.ts';
    const sights = await screen.watch();
    const player = play({
      'a.png': still(1),
      'autoplay.bsp': text('slideinterval 0.5', 'a.png', `${site.url}index.m3u8`),
    });
    await player.says(
      /autoplay.bsp, line 3: .* could not be played \((it stood still for|.* did not answer in) 5 s\)/,
    );
    site.interfere = (_, response) => response.writeHead(503).end();
    await player.says(/could not be played \(127.0.0.1:\d+ answered 503 Service Unavailable\)/);
    await shows(sights, 1);
    site.interfere = undefined;
    await until('its last frame', () => sights.some(({ clip, frame }) => clip === 2 && frame === 14));
    expect(order(sights).slice(0, 3)).toEqual([1, 2, 1]);
    expect(interruptions(sights)).toEqual([]);
  },
);

test(
  'a live stream in a table starts near its newest part, and a button leaves it',
  ALONE,
  async ({ play, screen, serve }) => {
    const site = await serve({ ...hlsOf(film(2, 60, { size: '320x180' })), 'live.m3u8': liveList(10) });
    const address = `${site.url}live.m3u8`;
    const sights = await screen.watch();
    const player = play({
      'a.mp4': film(1, 1),
      'b.png': still(3),
      'autoplay.csv': text(
        'EVENTS,,videoend,button:0',
        `STATE,a.mp4,${address}`,
        `STATE,${address}:gpios(1),,b.png`,
        'STATE,b.png,,a.mp4',
      ),
    });
    await until('parts that were not there at first', () =>
      sights.some(({ clip, frame }) => clip === 2 && frame > 11 * RATE),
    );
    expect(sights.find(({ clip }) => clip === 2).frame).toBeGreaterThanOrEqual(7 * RATE);
    screen.xdotool('key', 'F1');
    await shows(sights, 3);
    expect([order(sights), interruptions(sights), problemsIn(player)]).toEqual([[1, 2, 3], [], []]);
  },
);

test("a stream over HTTPS plays once its authority is among the system's", async ({
  play,
  screen,
  folder,
}) => {
  const certificate = makeCertificate(folder);
  const site = await serveFiles(
    hlsOf(clip(1, { size: '640x360', frames: 60, extra: ['-g 30'] })),
    certificate,
  );
  const sights = await screen.watch();
  play({ 'autoplay.bsp': text(`${site.url}index.m3u8`) }, { env: { SSL_CERT_FILE: certificate.file } });
  await moves(sights, 1).finally(() => site.close());
});

test('a live stream plays on while the tokens in its addresses change, and its password is not logged', async ({
  play,
  screen,
  serve,
  folder,
}) => {
  let tokens = 0;
  const files = {
    ...hlsOf(film(2, 60, { size: '320x180' })),
    'live.m3u8': liveList(5, (name) => `${name}?sig=${++tokens}`),
  };
  const site = await serve(files);
  site.interfere = (name, response) => {
    if (name === 'tv.m3u8') return response.writeHead(302, { Location: `/token${++tokens}/live.m3u8` }).end();
    const found = files[name.split('/')[1]];
    return response.end(typeof found === 'function' ? found() : found);
  };
  const sights = await screen.watch();
  const player = play({ 'autoplay.bsp': text(`${site.url.replace('//', '//me:hunter2@')}tv.m3u8`) });
  await until('parts that were not there at first', () => sights.at(-1).frame > 11 * RATE);
  expect([played(player).length, interruptions(sights), problemsIn(player)]).toEqual([1, [], []]);
  await player.close();
  expect(player.output + readFileSync(join(folder, 'data/logs/events.jsonl'))).not.toContain('hunter2');
});

for (const lost of ['first/index.m3u8', 'first/index2.ts']) {
  test(`a stream goes on in another variant when ${lost} is not there`, async ({ play, screen, serve }) => {
    const variants = ['first', 'second'].flatMap((name, at) => [
      `#EXT-X-STREAM-INF:BANDWIDTH=${9 - at}00000`,
      `${name}/index.m3u8`,
    ]);
    const site = await serve({
      'master.m3u8': text('#EXTM3U', ...variants),
      ...hlsOf(film(1, 4), { folder: 'first/' }),
      ...hlsOf(film(1, 4), { folder: 'second/' }),
      [lost]: undefined,
    });
    const sights = await screen.watch();
    const player = play({ 'autoplay.bsp': text(`${site.url}master.m3u8`, 'b.png'), 'b.png': still(3) });
    await shows(sights, 3);
    expect([showings(sights)[0].frames.at(-1).frame > 3 * RATE, problemsIn(player)]).toEqual([true, []]);
    expect(site.requests.map(({ name }) => name)).toContain(lost);
  });
}
