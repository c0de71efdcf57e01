import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { logInTo } from '../../../e2e/rig/fleet.js';
import { still } from '../../../e2e/rig/media.js';
import { listenTo, startMosquitto } from '../../../e2e/rig/mosquitto.js';
import { makeCertificate } from '../../../e2e/rig/web-server.js';
import { eventually } from '../devices/testing/bench';
import { MediaEngine } from '../media/media-engine';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { needsLinux } from '../testing/needs';
import { channel, follower } from '../testing/published';
import { reportingPlayer } from '../testing/reporting-player';
import { scratch } from '../testing/scratch';
import { startFleet } from './fleet';

async function started({ dataDir = scratch(), root = scratch(), ...options } = {}) {
  const [engine, warnings] = [
    new MediaEngine(
      dataDir,
      () => DEFAULT_SETTINGS,
      () => undefined,
    ),
    [],
  ];
  const fleet = await startFleet(root, {
    dataDir,
    engine,
    host: '127.0.0.1',
    port: 0,
    warn: (text) => warnings.push(text),
    ...options,
  });
  onTestFinished(() => fleet.close());
  return { ...fleet, dataDir, root, warnings };
}

async function opened({ password, ...options } = {}) {
  const fleet = await started(options);
  const page = await logInTo(fleet.url, password ?? fleet.password);
  /** Slowly, as the fleet limits the rate. */
  const soon = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
  async function join(name, told) {
    const [, url] = await page.enrol(name);
    const player = reportingPlayer(url, name, told);
    await soon(async () => expect((await page.player(name)).health.online).toBe(true));
    return { ...player, url };
  }
  return { ...fleet, ...page, soon, join };
}

async function client(url, ...rest) {
  const opened = await listenTo(url, ...rest);
  onTestFinished(opened.close);
  return opened;
}

/** `fetch` will not send these headers. */
async function statusOf(url, headers, method = 'GET') {
  const [response] = await once(
    request(url, { method, headers }).end(method === 'GET' ? undefined : '{}'),
    'response',
  );
  return response.resume().statusCode;
}

describe('the page', () => {
  it('refuses a request with no log-in, from another origin, or after logging out', async () => {
    const { url, cookie, ask } = await opened();
    for (const path of ['', 'metrics', 'api/counts.csv', 'api/screenshot?name=a'])
      expect(await statusOf(url + path, {})).toBe(401);
    expect(await statusOf(`${url}api/upload`, {}, 'PUT')).toBe(401);
    const post = (headers) =>
      statusOf(`${url}api/counts`, { cookie, 'content-type': 'application/json', ...headers }, 'POST');
    expect(await post({ origin: url.slice(0, -1) })).toBe(200);
    expect(await post({ cookie: cookie.replace(/=./, '=z') })).toBe(401);
    expect(await post({ origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await post({ 'sec-fetch-site': 'same-site' })).toBe(403);
    expect(await post({ 'content-type': 'text/plain' })).toBe(415);
    await ask('log-out');
    expect(await post({})).toBe(401);
  });

  it('stops the guessing of passwords, and a flood, while those who are in work on', async () => {
    const { url, post, state, password } = await opened();
    const guesses = await Promise.all(
      Array.from({ length: 12 }, () => post('log-in', { password: 'guess' })),
    );
    expect(new Set(guesses.map(({ status }) => status))).toEqual(new Set([401, 429]));
    const flood = await Promise.all(Array.from({ length: 150 }, () => statusOf(`${url}metrics`, {})));
    expect(flood).toContain(429);
    expect(JSON.stringify(await state())).not.toContain(password);
  });

  it('serves the web folders to anyone, and nothing else of their folder', async () => {
    const root = scratch({ 'secret.txt': Buffer.from('x'), 'foyer/notes.txt': Buffer.from('x') });
    await channel(join(root, 'foyer')).publish({ 'a.txt': 'one' });
    const { url } = await started({ root });
    const paths = ['foyer/manifest.json', 'foyer/notes.txt', 'secret.txt', '..%2Ffoyer/manifest.json'];
    expect(await Promise.all(paths.map((path) => statusOf(url + path, {})))).toEqual([200, 401, 401, 404]);
  });
});

describe('its own broker', () => {
  it('lets no player read, command or speak for another', async () => {
    const fleet = await opened();
    const [foyer, [, shop]] = [await fleet.join('foyer'), await fleet.enrol('shop')];
    for (const filter of ['vitrine/foyer/status', 'vitrine/+/status', '#']) {
      const { client: one } = await client(shop, null);
      await expect(one.subscribeAsync(filter)).rejects.toThrow('Subscribe error');
    }
    for (const [topic, payload] of [
      ['command', { id: 1, command: 'restart' }],
      ['status', { online: false }],
    ]) {
      const { client: one } = await client(shop, null, { clientId: 'vitrine-foyer' });
      one.publish(`vitrine/foyer/${topic}`, JSON.stringify(payload));
      await eventually(() => expect(one.connected).toBe(false));
    }
    await expect(client(shop.replace('shop', 'foyer'))).rejects.toThrow('Bad username or password');
    expect(await fleet.ask('command', { name: 'foyer', command: 'power', value: 'off' })).toEqual({
      ok: true,
      message: 'Done.',
    });
    expect(foyer.performed).toEqual([{ command: 'power', power: 'off' }]);
    expect(foyer.logged).toHaveLength(1);
  });

  it('shows the office all, and shuts out a player that is removed', async () => {
    const fleet = await opened();
    const foyer = await fleet.join('foyer');
    const office = await client(fleet.url.replace('http://', `mqtt://_office:${fleet.password}@`));
    expect(await office.ask('foyer', { command: 'restart' })).toMatchObject({ ok: true });
    await fleet.ask('remove', { name: 'foyer' });
    await eventually(() => expect(foyer.problems()).toMatchObject([{ code: 'broker-lost' }]));
    expect((await fleet.state()).players).toEqual([]);
  });

  it('shares its certificate with the page', async () => {
    needsLinux('openssl');
    const certificate = makeCertificate(scratch());
    const { url, password } = await started({ certificate });
    const office = await client(url.replace('https://', `mqtts://_office:${password}@`), '#', {
      ca: certificate.cert,
    });
    expect(office.client.connected).toBe(true);
  });
});

it('shows what a broken player sends as far as it can be read, and a lost one as it last was', async () => {
  const fleet = await opened();
  const will = { topic: 'vitrine/foyer/status', payload: '{"online":false}' };
  const { client: foyer } = await client((await fleet.enrol('foyer'))[1], null, { will });
  const broken = { online: true, version: '9', card: 'x'.repeat(9000), playing: {}, problems: 'none' };
  for (const payload of ['{', 'null', JSON.stringify(broken)])
    await foyer.publishAsync(will.topic, payload, { qos: 1 });
  foyer.stream.destroy();
  await fleet.soon(async () =>
    expect((await fleet.player('foyer')).health).toMatchObject({
      online: false,
      card: 'x'.repeat(600),
      playing: null,
      problems: [],
    }),
  );
});

it('sums the counts for the page, a CSV and Prometheus, with names as text, and keeps them', async () => {
  const fleet = await opened();
  const key = '=HYPERLINK("x")\n';
  for (const [name, count] of [
    ['foyer', 3],
    ['shop', 4],
  ])
    await fleet.join(name, { counts: [{ section: 'User', key, months: { '2031-12': count } }] });
  const sums = [{ section: 'User', key, months: { '2031-12': 7 } }];
  await fleet.soon(async () => expect(await fleet.ask('counts')).toEqual(sums));
  expect(await (await fleet.get('api/counts.csv')).text()).toContain(
    `2031-12,shop,User,"'=HYPERLINK(""x"")\n",4`,
  );
  const headers = { authorization: `Bearer ${await fleet.ask('metrics-token')}` };
  const metrics = await (await fetch(`${fleet.url}metrics`, { headers })).text();
  expect(metrics).toContain('vitrine_player_online{player="shop"} 1');
  expect(metrics).toContain('vitrine_counted_total{section="User",counter="=HYPERLINK(\\"x\\")\\n"} 7');
  expect(await statusOf(`${fleet.url}api/counts.csv`, headers)).toBe(401);
  await fleet.ask('remove', { name: 'shop' });
  await fleet.close();
  const again = await opened({ dataDir: fleet.dataDir, password: fleet.password });
  expect(await again.ask('counts')).toEqual(sums);
  expect((await again.state()).players).toMatchObject([
    { name: 'foyer', health: { online: false, card: 'Foyer' } },
  ]);
});

it('calls the webhook once when a player goes silent, and once when it is back', async () => {
  const calls = [];
  const server = createServer(async (asked, response) => (calls.push(await json(asked)), response.end()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const fleet = await opened({
    webhook: { url: new URL(`http://127.0.0.1:${server.address().port}/`), afterMs: 0 },
  });
  await fleet.enrol('never-came');
  const foyer = await fleet.join('foyer');
  await foyer.link.close();
  await eventually(() => expect(calls).toHaveLength(1));
  reportingPlayer(foyer.url, 'foyer');
  await eventually(() =>
    expect(calls.map(({ text }) => text)).toEqual(['Vitrine: foyer is silent.', 'Vitrine: foyer is back.']),
  );
});

describe('a channel', () => {
  async function send(fleet, files, more) {
    const listed = Object.entries(files).map(([path, { length }]) => ({
      path,
      bytes: length,
      modifiedMs: 1e12,
    }));
    const { upload, needed } = await fleet.ask('begin-upload', { channel: 'foyer', files: listed });
    for (const at of needed)
      await fetch(`${fleet.url}api/upload?upload=${upload}&file=${at}`, {
        method: 'PUT',
        headers: { cookie: fleet.cookie },
        body: Object.values(files)[at],
      });
    await fleet.ask('publish', { channel: 'foyer', name: 'Card', upload, from: '', force: false, ...more });
    const outcome = await fleet.soon(
      async () => (await fleet.state()).channels[0].outcome ?? expect.unreachable(),
    );
    return { ...outcome, needed };
  }

  it('takes a card that is sound, tells its players, and goes back', async () => {
    const fleet = await opened();
    await fleet.ask('add-channel', { channel: 'foyer' });
    const words = await fleet.enrol('shop', 'foyer');
    const [url, key] = ['--content', '--key'].map((flag) => words[words.indexOf(flag) + 1]);
    const [told, other] = [await fleet.join('left', { content: { url } }), await fleet.join('other')];
    const card = (list) => ({
      'a.png': readFileSync(still(1, { size: '320x180' })),
      'large.txt': Buffer.alloc(1_100_000),
      'autoplay.bsp': Buffer.from(list),
    });
    expect(await send(fleet, card('gone.png'))).toMatchObject({ ok: false, mayForce: true });
    expect(await send(fleet, card('a.png'))).toMatchObject({ ok: true, needed: [0, 1, 2] });
    expect(await send(fleet, card('gone.png'), { force: true })).toMatchObject({ ok: true, needed: [0, 2] });
    await fleet.ask('go-back', { channel: 'foyer', revision: 1 });
    const player = follower(url, key);
    expect([(await player.look())['autoplay.bsp'], player.content.state.newest]).toEqual(['a.png', 3]);
    await eventually(() => expect(told.performed.length).toBeGreaterThanOrEqual(3));
    expect(other.performed).toEqual([]);
  });

  it('takes no name or file that leads out of it, and signs nothing of another key', async () => {
    const root = scratch();
    await channel(join(root, 'theirs')).publish({ 'a.txt': 'one' });
    const { ask } = await opened({ root });
    await expect(ask('add-channel', { channel: '../foyer' })).rejects.toThrow('A name has');
    await expect(ask('enrol', { name: 'a;reboot', channel: '' })).rejects.toThrow('A name has');
    await ask('add-channel', { channel: 'foyer' });
    const files = [{ path: '../a', bytes: 1, modifiedMs: 0 }];
    await expect(ask('begin-upload', { channel: 'foyer', files })).rejects.toThrow(
      'cannot have a file named',
    );
    await expect(ask('go-back', { channel: 'theirs', revision: 1 })).rejects.toThrow('another key');
  });
});

it('works through Mosquitto, and says when that is away', async () => {
  needsLinux('Mosquitto');
  const broker = await startMosquitto(scratch(), { users: ['foyer'] });
  onTestFinished(() => broker.stop());
  reportingPlayer(broker.urlOf('foyer'), 'foyer');
  const fleet = await opened({ outsideBroker: new URL(broker.urlOf('office')) });
  await fleet.soon(async () => expect((await fleet.player('foyer'))?.health.online).toBe(true));
  await fleet.ask('look', { names: ['foyer'] });
  await fleet.soon(async () =>
    expect(await (await fleet.get('api/screenshot?name=foyer')).text()).toBe('picture'),
  );
  expect(JSON.stringify(await fleet.ask('enrol', { name: 'shop', channel: '' }))).not.toContain('office');
  await broker.stop('SIGKILL');
  await fleet.soon(async () => expect((await fleet.state()).trouble).toContain('cannot be used'));
});

it('opens what version 1 has stored, and does not start over a damaged list of log-ins', async () => {
  const dataDir = scratch();
  cpSync(new URL('../store/fixtures/fleet-v1', import.meta.url), join(dataDir, 'fleet-v1'), {
    recursive: true,
  });
  const fleet = await opened({ dataDir, password: 'page-password' });
  expect([await fleet.player('foyer'), await fleet.ask('counts'), fleet.warnings]).toMatchObject([
    { health: { playing: 'a.png' } },
    [{ key: 'Whale', months: { '2031-12': 9 } }],
    [],
  ]);
  await client(fleet.url.replace('http://', 'mqtt://foyer:player-password@'), null);
  await fleet.close();
  writeFileSync(join(dataDir, 'fleet-v1/access.json'), '{');
  await expect(started({ dataDir })).rejects.toThrow('access.json cannot be read');
});
