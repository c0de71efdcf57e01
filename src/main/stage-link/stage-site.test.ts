import { once } from 'node:events';
import { readdirSync, readlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { scratch } from '../testing/scratch';
import { serveOnLoopback } from './loopback-server';
import { stageSite, withoutNeedlessNoStore } from './stage-site';

function siteWith(content) {
  const path = join(scratch({ file: Buffer.from(content) }), 'file');
  const openMedia = async (id) => (id === 'known' ? { mime: 'video/mp4', path } : undefined);
  return { path, site: stageSite({ openMedia }) };
}
const ask = (site, path, headers) => site(new Request(`http://stage/${path}`, { headers }));

it.each([
  [undefined, 200, '0123456789', null],
  ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
  ['bytes=7-', 206, '789', 'bytes 7-9/10'],
  ['bytes=-2', 206, '89', 'bytes 8-9/10'],
  ['bytes=-50', 206, '0123456789', 'bytes 0-9/10'],
  ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
  ['bytes=10-', 416, '', 'bytes */10'],
  ['nonsense', 200, '0123456789', null],
])('answers the range %s with %i', async (range, status, body, contentRange) => {
  const response = await ask(siteWith('0123456789').site, 'media/known', range && { Range: range });
  expect([response.status, await response.text(), response.headers.get('Content-Range')]).toEqual([
    status,
    body,
    contentRange,
  ]);
});

it.runIf(process.platform === 'linux')('closes the file when the reader gives up', async () => {
  const { site, path } = siteWith(Buffer.alloc(5_000_000));
  const isOpen = () =>
    readdirSync('/proc/self/fd').some((fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`) === path;
      } catch {
        return false;
      }
    });
  const reader = (await ask(site, 'media/known')).body.getReader();
  await reader.read();
  expect(isOpen()).toBe(true);
  await reader.cancel();
  expect(isOpen()).toBe(false);
});

describe('a stored clip that is read in ranges', () => {
  function storedClips() {
    const files = [];
    const openMedia = async () => {
      const bytes = Buffer.from(String(files.length).repeat(6));
      const file = { size: 6, isOpen: true, read: async (position) => bytes.subarray(position) };
      files.push(Object.assign(file, { close: async () => (file.isOpen = false) }));
      return { mime: 'video/mp4', file };
    };
    const site = stageSite({ openMedia });
    const read = async (range, id = 'a') =>
      (await ask(site, `media/${id}`, { Range: `bytes=${range}` })).text();
    return { read, open: () => files.map(({ isOpen }) => isOpen) };
  }

  it('is opened once, and closed at its end', async () => {
    const { read, open } = storedClips();
    expect([await read('0-1'), await read('2-3'), open()]).toEqual(['00', '00', [true]]);
    expect([await read('4-9'), open()]).toEqual(['00', [false]]);
  });

  it('is opened afresh from its start, and for each reader', async () => {
    const { read, open } = storedClips();
    expect([await read('0-1'), await read('0-1'), open()]).toEqual(['00', '11', [false, true]]);
    expect(await Promise.all([read('2-3'), read('2-3')])).toEqual(['11', '22']);
    expect(open().filter(Boolean)).toHaveLength(1);
  });

  it('is closed when four others have been left half read', async () => {
    const { read, open } = storedClips();
    for (const id of 'abcde') await read('0-1', id);
    expect(open()).toEqual([false, true, true, true, true]);
  });
});

it('in Electron, marks only a clip that is still being made as no-store', async () => {
  const made = () => ({ mime: 'video/mp4', stream: new Blob(['clip']).stream() });
  const markOf = async (site, headers) =>
    (await ask(withoutNeedlessNoStore(site), 'media/known', headers)).headers.get('Cache-Control');
  const [stored, streamed] = [siteWith('clip').site, stageSite({ openMedia: async () => made() })];
  const range = { Range: 'bytes=0-99' };
  expect([await markOf(stored, range), await markOf(streamed), await markOf(streamed, range)]).toEqual([
    null,
    null,
    'no-store',
  ]);
});

it.each(['media/other', 'media/..%2Ffile', '..%2Fcli.cjs', 'package.json'])(
  'has nothing at %s',
  async (path) => {
    expect((await ask(siteWith('x').site, path)).status).toBe(404);
  },
);

describe('on loopback', () => {
  async function serve() {
    const heard = [];
    const server = await serveOnLoopback(siteWith('hello').site, (link) =>
      link.listen((message) => heard.push(message)),
    );
    onTestFinished(() => server.close());
    return { url: server.url, origin: new URL(server.url).origin, heard };
  }
  const statusOf = async (url, headers) =>
    (await once(get(url, { headers }), 'response'))[0].resume().statusCode;

  it('answers only its own address, from its own page', async () => {
    const { url, origin } = await serve();
    expect(await statusOf(`${url}media/known`, { Origin: origin })).toBe(200);
    expect(await statusOf(`${url}media/known`, { Host: 'other.example' })).toBe(403);
    expect(await statusOf(`${url}media/known`, { Origin: 'http://other.example' })).toBe(403);
    expect(await statusOf(`${origin}/media/known`, {})).toBe(403);
  });

  it('links only its own page, and passes on only well-formed messages', async () => {
    const { url, origin, heard } = await serve();
    const address = `${url.replace('http', 'ws')}link`;
    await expect(once(new WebSocket(address, { origin: 'http://other.example' }), 'open')).rejects.toThrow(
      '403',
    );
    const socket = new WebSocket(address, { origin });
    await once(socket, 'open');
    for (const text of ['{', '{"type":"ended"}', '{"type":"ended","item":3}']) socket.send(text);
    await expect.poll(() => heard, { timeout: 30_000 }).toEqual([{ type: 'ended', item: 3 }]);
  });
});
