import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { serveFiles } from '../../../e2e/rig/web-server.js';
import { text } from '../../../e2e/rig/media.js';
import { checkCard } from '../../core/check/check-card';
import { link } from '../testing/needs';
import { realCard, scratch } from '../testing/scratch';
import { admit } from './fetch-address';
import { guardedBody } from './guarded-body';

/** Every host that is asked for. No request leaves this machine, whatever the player does. */
const asked = vi.hoisted(() => []);
vi.mock('./http-request', async (real) => {
  const { httpRequest } = await real();
  return {
    httpRequest: (url, ...rest) => (
      asked.push(url.hostname),
      url.hostname === '127.0.0.1' && httpRequest(url, ...rest)
    ),
  };
});

const HEAD = ['#EXTM3U', '#EXT-X-TARGETDURATION:2'];
const vod = (...parts) =>
  text(
    ...HEAD,
    ...parts.flatMap((part) => (part.startsWith('#') ? part : ['#EXTINF:1.5,', part])),
    '#EXT-X-ENDLIST',
  );
const master = (...variants) =>
  text(
    '#EXTM3U',
    ...variants.flatMap((variant) => ['#EXT-X-STREAM-INF:BANDWIDTH=1,RESOLUTION=640x480', variant]),
  );
const idsIn = (playlist) => playlist.match(/(?<=\?id=)[\w-]+/g);
const bytes = (content) => Buffer.from(content);

async function serve(files) {
  const site = await serveFiles(files);
  onTestFinished(() => site.close());
  return site;
}

/** Asks for a stream as the stage does. `parts` are the ids in its playlist. */
async function fetchAsStage(files, name, options) {
  const { card, root } = await realCard({ ...files, 'autoplay.bsp': text(name) }, options);
  const get = async (id, range) => {
    const body = await card.media.open(id, { range });
    return (
      body &&
      ('path' in body ? readFileSync(body.path, 'utf8') : new Response(body.bytes ?? body.stream).text())
    );
  };
  const { media } = await card.media.inspect(name);
  const playlist = await get(media.id).catch(() => '');
  const parts = idsIn(playlist);
  return {
    card,
    root,
    media,
    get,
    playlist,
    parts,
    whyNot: () => card.media.reportFailure(name, { cause: 'transfer', reason: 'unknown' }).finding,
  };
}

const problemsOf = async (files, options) =>
  (await checkCard((await realCard(files, options)).card)).problems.map(
    ({ severity, code, message }) => `${severity} ${code}: ${message}`,
  );

describe('a stream on the card', () => {
  it('has the length of its first variant, and parts by any spelling that the card allows', async () => {
    const key = '#EXT-X-KEY:METHOD=AES-128,URI="data:text/plain;base64,a2V5"';
    const files = {
      'tv/all.m3u8': master('Low/LIST.m3u8'),
      'tv/low/list.m3u8': vod(key, 'a b.ts', 'A%20B.ts?v=2', '../../100%.ts', 'sd:/100%.ts'),
      'tv/low/a b.ts': bytes('ab'),
      '100%.ts': bytes('root'),
    };
    const { media, get, parts } = await fetchAsStage(files, 'tv/all.m3u8');
    expect(media).toMatchObject({ isStream: true, durationMs: 6000, size: { width: 640, height: 480 } });
    const list = await get(parts[0]);
    expect(list).not.toMatch(/\.ts|low\/|data:/);
    expect(await Promise.all(idsIn(list).map((id) => get(id)))).toEqual(['key', 'ab', 'ab', 'root', 'root']);
  });

  it.each([
    [vod('gone.ts'), /error bad-stream: .*"gone.ts", which "a.m3u8" names, is not on the card/],
    [vod('../secret.ts'), /leads outside the card/],
    [vod('%2e%2e/secret.ts'), /leads outside the card/],
    [vod('#EXT-X-KEY:METHOD=AES-128,URI="file:///etc/hostname"', 'autoplay.bsp'), /leads outside the card/],
    [
      vod('http://cdn.invalid/a.ts'),
      /error needs-lan: .*cdn.invalid is beyond this machine.*network.lan true/,
    ],
    [vod(), /it has no segments/],
    [master('a.m3u8'), /name only each other/],
    [text('#EXTM3U', 'song.mp3'), /it is not an HLS playlist/],
    [bytes(''), /it is not an HLS playlist/],
  ])('is refused with its cause: %#', async (list, told) => {
    expect(await problemsOf({ 'a.m3u8': list, 'autoplay.bsp': text('a.m3u8') })).toEqual([
      expect.stringMatching(told),
    ]);
  });

  it('follows no link off the card, and finds a live part that is written later', async () => {
    const live = text(...HEAD, '#EXTINF:1,', 'link.ts', '#EXTINF:1,', 'new.ts');
    const { root, media, get, parts, whyNot } = await fetchAsStage({ 'a.m3u8': live }, 'a.m3u8');
    link(join(scratch({ secret: bytes('secret') }), 'secret'), join(root, 'link.ts'));
    writeFileSync(join(root, 'new.ts'), 'new');
    expect([media.durationMs, await get(parts[1])]).toEqual([Infinity, 'new']);
    expect(await get(parts[0])).toBeUndefined();
    expect(whyNot().message).toContain('leads outside the card');
  });
});

describe('a stream on a server', () => {
  it('is fetched with its redirects, password and ranges, under ids that stay the same', async () => {
    const site = await serve({ 'new/a.m3u8': vod('a.ts'), 'new/a.ts': bytes('0123456789') });
    site.interfere = (name, response) =>
      name === 'old.m3u8' && response.writeHead(301, { Location: 'new/a.m3u8' }).end();
    const { media, get, playlist, parts } = await fetchAsStage(
      {},
      `${site.url.replace('//', '//me:p%40ss@')}old.m3u8`,
    );
    expect([await get(parts[0], 'bytes=2-4'), await get(media.id), await get(`A${parts[0]}`)]).toEqual([
      '234',
      playlist,
      undefined,
    ]);
    expect(site.requests.map(({ headers }) => headers.authorization)).toEqual(
      Array(5).fill(`Basic ${btoa('me:p@ss')}`),
    );
  });

  it('cannot name a file of the card or of this machine', async () => {
    const site = await serve({
      'a.m3u8': vod('autoplay.bsp', '/autoplay.bsp', 'sd:/autoplay.bsp', 'file:///etc/hostname'),
    });
    const { get, parts } = await fetchAsStage({}, `${site.url}a.m3u8`);
    expect(await Promise.all(parts.map((id) => get(id).catch(() => undefined)))).toEqual(
      Array(4).fill(undefined),
    );
  });

  it('cannot lead beyond this machine by a part, a key or a redirect', async () => {
    const far = 'http://far.invalid/';
    const site = await serve({
      'a.m3u8': vod(`#EXT-X-KEY:METHOD=AES-128,URI="${far}key"`, `${far}a.ts`, 'moved.ts'),
    });
    site.interfere = (name, response) =>
      name === 'moved.ts' && response.writeHead(307, { Location: far }).end();
    const { get, parts, whyNot } = await fetchAsStage({}, `${site.url}a.m3u8`);
    asked.length = 0;
    for (const id of parts) {
      await expect(get(id)).rejects.toThrow();
      expect(whyNot().code).toBe('needs-lan');
    }
    expect(asked).toEqual(['127.0.0.1']);
  });

  it('is asked for by check, and not by a player that only looks it up', async () => {
    const site = await serve({ 'good.m3u8': vod('a.ts'), 'page.m3u8': bytes('<html>') });
    site.interfere = (name, response) =>
      name === 'round.m3u8' && response.writeHead(302, { Location: name }).end();
    const files = {
      'autoplay.bsp': text(...['good', 'gone', 'page', 'round'].map((name) => `${site.url}${name}.m3u8`)),
    };
    expect([await problemsOf(files), site.requests]).toEqual([[], []]);
    expect(await problemsOf(files, { asksServers: true })).toEqual(
      ['answered 404 Not Found', 'not an HLS playlist', 'redirected more than 5 times'].map((cause) =>
        expect.stringMatching(new RegExp(`^warning bad-stream: .*${cause}`)),
      ),
    );
  });

  it('is cut off when an answer has no end', async () => {
    const endless = new Response(
      new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65_536)) }),
    );
    const failed = vi.fn();
    await expect(new Response(guardedBody(endless, 1024 * 1024, failed)).text()).rejects.toThrow(
      'over the limit of 1 MB',
    );
    expect(failed).toHaveBeenCalledOnce();
  });
});

it('takes only true loopback names for this machine', () => {
  const isAdmitted = (host, reachesLan) => {
    try {
      return Boolean(admit(`http://${host}/a.m3u8`, reachesLan));
    } catch {
      return false;
    }
  };
  const near = ['localhost:8080', '127.0.0.1', '127.9.9.9', '[::1]', '2130706433'];
  const far = [
    '127.0.0.1.far.invalid',
    'localhost.far.invalid',
    '127.0.0.1@far.invalid',
    '192.0.2.1',
    '0.0.0.0',
  ];
  expect([...near, ...far].filter((host) => isAdmitted(host, false))).toEqual(near);
  expect(far.filter((host) => isAdmitted(host, true))).toEqual(far);
});
