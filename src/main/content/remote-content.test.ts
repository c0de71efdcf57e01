import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { filesIn, makeCertificate, serveFiles } from '../../../e2e/rig/web-server.js';
import { eventually } from '../devices/testing/bench';
import { freeBytesIn } from '../system/free-space';
import { channel, follower, newKey } from '../testing/published';
import { scratch } from '../testing/scratch';

vi.mock('../system/free-space', { spy: true });

const FIXTURES = fileURLToPath(new URL('../store/fixtures', import.meta.url));
const OLD = { 'a.txt': 'stays', 'b.txt': 'old' };
const NEW = { 'a.txt': 'stays', 'sub/b.txt': '0123456789'.repeat(1000) };

async function served(web, certificate) {
  const site = await serveFiles(filesIn(web.root), certificate);
  onTestFinished(() => site.close());
  return site;
}

/** A player that has the old card, from a server that has the new one. */
async function behind(options) {
  const web = channel();
  await web.publish(OLD);
  const site = await served(web);
  const player = follower(site.url, web.publicKey, options);
  expect(await player.look()).toEqual(OLD);
  await web.publish(NEW);
  site.requests.length = 0;
  return { web, site, player };
}

const isFile = (name) => name.startsWith('files/');
const forManifest =
  (answer) =>
  ({ site }) =>
    (site.interfere = (name, response) => !isFile(name) && (answer(response), true));
const forFiles =
  (answer) =>
  ({ site, player }) =>
    (site.interfere = (name, response) => isFile(name) && (answer(response, player), true));

function pour(response) {
  const block = Buffer.alloc(1024 * 1024, ' ');
  response.on('drain', () => response.write(block)).write(block);
}

function trickle(response, { clock }) {
  const timer = setInterval(() => (clock.stepTowards(clock.now() + 8000), response.write('0')), 5);
  response.on('close', () => clearInterval(timer));
}

it('fetches and stores only what has changed', async () => {
  const { site, player } = await behind();
  const inodeOf = () => statSync(join(player.content.sticks[0].root, 'a.txt'), { bigint: true }).ino;
  const before = inodeOf();
  expect(await player.look()).toEqual(NEW);
  expect(site.requests.map(({ name }) => name.split('/')[0])).toEqual(['manifest.json', 'files']);
  expect(inodeOf()).toBe(before);
  expect(player.problems()).toEqual([]);
});

describe('gives one problem, plays on, and recovers, with', () => {
  it.each([
    [
      'a server that fails',
      forManifest((response) => response.writeHead(503).end()),
      'content-unreachable',
      '503',
    ],
    [
      'a server that hangs up',
      forManifest((response) => response.destroy()),
      'content-unreachable',
      'Check the address',
    ],
    [
      'no manifest',
      forManifest((response) => response.writeHead(404).end()),
      'content-unreachable',
      'no manifest.json',
    ],
    [
      'a log-in page',
      forManifest((response) => response.end('<html>Log in')),
      'content-refused',
      'want a log-in',
    ],
    [
      'half a manifest',
      forManifest((response) => response.end('{"publicKey":')),
      'content-refused',
      'cut short',
    ],
    ['an endless manifest', forManifest(pour), 'content-unreachable', 'has no end'],
    ['an endless file', forFiles(pour), 'content-altered', '"sub/b.txt"'],
    ['a slow server', forFiles(trickle), 'content-unreachable', 'too slowly'],
    [
      'a half-updated server',
      forFiles((response) => response.writeHead(404).end()),
      'content-incomplete',
      '"sub/b.txt" is missing',
    ],
    [
      'altered bytes',
      forFiles((response) => response.end('x'.repeat(10_000))),
      'content-altered',
      '"sub/b.txt"',
    ],
    [
      'a log-in page for a file',
      forFiles((response) => response.end('<html>')),
      'content-altered',
      '"sub/b.txt"',
    ],
    [
      'an altered manifest',
      ({ site, web }) =>
        forManifest((response) =>
          response.end(filesIn(web.root)['manifest.json'].toString().replace('Foyer', 'Other')),
        )({ site }),
      'content-refused',
      'has been altered',
    ],
    ['a full disk', () => freeBytesIn.mockResolvedValue(1000), 'content-no-room', "the player's disk lacks"],
  ])('%s', async (_, spoil, code, words) => {
    const { site, player, web } = await behind();
    spoil({ site, player, web });
    for (let tries = 0; tries < 2; tries++) expect(await player.look()).toEqual(OLD);
    expect(player.problems()).toMatchObject([
      { code, file: 'content.url', message: expect.stringContaining(words) },
    ]);
    site.interfere = undefined;
    freeBytesIn.mockReset();
    expect(await player.look()).toEqual(NEW);
    expect(player.recent.details).toEqual([]);
  });
});

it('goes on with a broken download where it ended, after a restart too', async () => {
  const { site, player, web } = await behind();
  const folder = join(player.dataDir, 'content-v1', 'downloads');
  forFiles(async (response) => {
    response.writeHead(200, { 'Content-Length': 10_000 }).write(NEW['sub/b.txt'].slice(0, 4000));
    await eventually(() => expect(statSync(join(folder, readdirSync(folder)[0])).size).toBe(4000));
    response.destroy();
  })({ site });
  expect(await player.look()).toEqual(OLD);
  await player.content.close();
  site.interfere = undefined;
  expect(await follower(site.url, web.publicKey, { dataDir: player.dataDir }).look()).toEqual(NEW);
  expect(site.requests.findLast(({ name }) => isFile(name)).headers.range).toBe('bytes=4000-');
});

it('refuses an older revision, and another key', async () => {
  const { site, player, web } = await behind();
  await player.look();
  cpSync(join(web.root, 'revisions/1.json'), join(web.root, 'manifest.json'));
  await expect(player.content.check()).rejects.toThrow(/revision 1, which is not newer .* --revision 3/);
  await web.publish(OLD, { key: newKey() });
  await expect(player.content.check()).rejects.toThrow('not signed with the key');
  expect(await player.offered()).toEqual(NEW);
  expect(site.requests.filter(({ name }) => isFile(name))).toHaveLength(1);
});

it('takes nothing without a key, and begins anew with another folder', async () => {
  const { player } = await behind();
  const other = channel();
  await other.publish({ 'c.txt': 'other' });
  Object.assign(player.settings, { 'content.url': other.root, 'content.key': '' });
  expect(await player.look()).toEqual(OLD);
  expect(player.problems()).toMatchObject([{ code: 'content-no-key' }]);
  player.settings['content.key'] = other.publicKey;
  expect(await player.look()).toEqual({ 'c.txt': 'other' });
});

it('starts with no server, and tells no password', async () => {
  const { site, player, web } = await behind();
  await player.content.close();
  site.close();
  const next = follower(site.url.replace('//', '//me:hidden@'), web.publicKey, { dataDir: player.dataDir });
  expect(await next.offered()).toEqual(OLD);
  await next.look();
  expect(next.problems()).toMatchObject([{ code: 'content-unreachable' }]);
  expect(JSON.stringify([next.problems(), next.content.state])).not.toContain('hidden');
});

it('switches only when the first item is ready and the visitor has gone', async () => {
  let [isInUse, ready] = [false, undefined];
  let prepare = async () => undefined;
  const { player } = await behind({ isInUse: () => isInUse, prepare: () => prepare() });
  prepare = () => new Promise((resolve) => (ready = resolve));
  await player.content.check();
  await eventually(() => expect(ready).toBeDefined());
  expect(await player.offered()).toEqual(OLD);
  isInUse = true;
  ready();
  expect(await player.look()).toEqual(OLD);
  expect(player.content.state.waiting).toEqual({ revision: 2, from: null });
  isInUse = false;
  expect(await player.offered()).toEqual(NEW);
});

it('plays the revision before a dated one until its time, and stays with that when the clock goes back', async () => {
  const web = channel();
  await web.publish(OLD);
  await web.publish(NEW, { from: '2031-12-22T10:00' });
  const player = follower(web.root, web.publicKey);
  expect(await player.look()).toEqual(OLD);
  player.clock.setWallTime(Date.parse('2031-12-22T10:00'));
  expect(await player.offered()).toEqual(NEW);
  await eventually(() => expect(existsSync(join(player.content.sticks[0].root, '../started'))).toBe(true));
  await player.content.close();
  expect(await follower(web.root, web.publicKey, { dataDir: player.dataDir }).offered()).toEqual(NEW);
});

it('fetches again what the disk has spoilt or lost', async () => {
  const { site, player, web } = await behind();
  await player.look();
  const { root } = player.content.sticks[0];
  await player.content.close();
  writeFileSync(join(root, 'a.txt'), 'spoil');
  const next = follower(site.url, web.publicKey, { dataDir: player.dataDir });
  await eventually(async () => expect(await next.offered()).toEqual(NEW));
  await next.look();
  rmSync(join(player.dataDir, 'content-v1'), { recursive: true });
  await next.content.check();
  await eventually(async () => expect(await next.offered()).toEqual(NEW));
});

it('refuses a certificate that the system does not trust', async () => {
  const web = channel();
  await web.publish(OLD);
  const player = follower((await served(web, makeCertificate(scratch()))).url, web.publicKey);
  expect(await player.look()).toBeUndefined();
  expect(player.problems()).toMatchObject([{ message: expect.stringContaining('certificate') }]);
});

it.each(['variable', 'system'])('goes through the proxy that the %s names', async (kind) => {
  const web = channel();
  await web.publish(OLD);
  const proxy = await served(web);
  for (const name of ['http_proxy', 'all_proxy', 'no_proxy'])
    for (const spelling of [name, name.toUpperCase()]) vi.stubEnv(spelling, '');
  if (kind === 'variable') vi.stubEnv('http_proxy', proxy.url);
  const systemProxy = async () => (kind === 'system' ? `PROXY ${new URL(proxy.url).host}; DIRECT` : 'DIRECT');
  expect(await follower('http://cards.invalid/', web.publicKey, { systemProxy }).look()).toEqual(OLD);
  expect(proxy.requests[0].headers.host).toBe('cards.invalid');
});

it('reads a web folder and a store of version 1', async () => {
  const dataDir = scratch();
  cpSync(join(FIXTURES, 'content-v1'), join(dataDir, 'content-v1'), { recursive: true });
  const folder = join(FIXTURES, 'web-folder-v1');
  const { publicKey } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  const card = { 'autoplay.bsp': 'a.png\n' };
  expect(await follower(scratch(), publicKey, { dataDir }).offered()).toEqual(card);
  expect(await follower(folder, publicKey).look()).toEqual(card);
});
