import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { text } from '../../../e2e/rig/media.js';
import { serveSite } from '../../../e2e/rig/pages.js';
import { checkCard } from '../../core/check/check-card';
import { StoredFeeds } from '../streams/stored-feeds';
import { realCard, scratch } from '../testing/scratch';
import { serveCard, withTag } from './card-site';
import { mayReach } from './page-rules';
import { PageServer } from './page-server';

async function site(routes) {
  const served = await serveSite(routes);
  onTestFinished(served.close);
  return served;
}

async function open(files, name, options) {
  const real = await realCard(files, options);
  const { media } = await real.card.media.inspect(name);
  return { ...real, page: real.card.media.pageOf(media.id, real.card.show.pageOrigins) };
}

describe('a card’s page', () => {
  const FILES = {
    'index.html': text('<!DOCTYPE html><p>é'),
    'Wide.html': Buffer.from('\ufeff<p>é', 'utf16le'),
    'Scripts/Main é.mjs': text('0123456789'),
    'vitrine-key.txt': text('secret'),
    '.git/config': text('secret'),
  };
  const ask = (page, path, headers) =>
    serveCard(new Request(`http://card/${path}`, { headers }), page, 'policy', '<tag>');

  it('reads its card by any spelling, with Range, and with the agent after the doctype', async () => {
    const { page } = await open(FILES, 'index.html');
    const part = await ask(page, 'scripts/main%20%C3%89.mjs?v=2', { Range: 'bytes=2-4' });
    expect([part.status, part.headers.get('Content-Type'), await part.text()]).toEqual([
      206,
      'text/javascript',
      '234',
    ]);
    expect(await (await ask(page, '')).text()).toBe('<!DOCTYPE html><tag><p>é\n');
    expect(await (await ask(page, 'wide.html')).text()).toBe('<tag><p>é');
  });

  it('may begin with many comments, with a doctype after them or none', () => {
    const comments = '<!-- licence -->\n'.repeat(200);
    const tagged = (html) => withTag(Buffer.from(html), '<tag>').toString();
    expect(tagged(`${comments}<!doctype html><p>`)).toBe(`${comments}<!doctype html><tag><p>`);
    expect(tagged(`${comments}<p>`)).toBe(`<tag>${comments}<p>`);
  });

  it.each([
    '%2e%2e%2foutside.txt',
    '..%5coutside.txt',
    'link.txt',
    'up/outside.txt',
    'vitrine-key.txt',
    '.git/config',
    'gone.js',
  ])('gets nothing for %s, and that is told', async (path) => {
    const folder = scratch({
      'outside.txt': text('secret'),
      ...Object.fromEntries(Object.entries(FILES).map(([name, bytes]) => [`card/${name}`, bytes])),
    });
    symlinkSync(join(folder, 'outside.txt'), join(folder, 'card/link.txt'));
    symlinkSync(folder, join(folder, 'card/up'));
    const { page, reported } = await open({}, 'index.html', { root: join(folder, 'card') });
    expect((await ask(page, path)).status).toBe(404);
    expect(reported).toMatchObject([{ code: 'page-fault', file: 'index.html' }]);
  });
});

it.each([
  ['http://museum.example/a', true, 'page', true],
  ['wss://www.museum.example/a', true, 'part', true],
  ['http://museum.example/a', false, 'page', false],
  ['http://museum.example:81/a', true, 'page', false],
  ['http://127.0.0.1:8080/', false, 'page', true],
  ['http://127.0.0.1:8081/', true, 'part', false],
  ['https://fonts.example/', true, 'part', true],
  ['https://fonts.example/', true, 'page', false],
  ['https://fonts.example/', false, 'part', false],
  ['https://localhost:631/', true, 'part', false],
  ['https://a.localhost/', true, 'part', false],
])('%s, with network.lan %s, as a %s: %s', async (address, isLan, as, isAllowed) => {
  const files = {
    'a.html': text('<p>'),
    'autoplay.bsp': text('pageallow museum.example, http://127.0.0.1:8080/x', 'a.html'),
  };
  const { page } = await open(files, 'a.html', { settings: { 'network.lan': isLan } });
  expect(mayReach(address, page, as)).toBe(isAllowed);
});

describe('an address', () => {
  it('is a stream or a page as its server says, which is asked once', async () => {
    const { url, requests } = await site({ live: text('#EXTM3U'), menu: text('<p>') });
    const { card } = await realCard({});
    const kinds = [];
    for (const path of ['live', 'menu', 'live', 'menu', 'plain.html'])
      kinds.push((await card.media.inspect(url + path)).media.kind);
    expect([kinds, requests.length]).toEqual([['video', 'page', 'video', 'page', 'page'], 2]);
  });

  it('is checked, and beyond this machine needs network.lan', async () => {
    const { url } = await site({ menu: text('<p>') });
    const { card } = await realCard(
      { 'autoplay.bsp': text(`${url}menu`, `${url}gone`, 'https://museum.invalid/') },
      { asksServers: true },
    );
    expect((await checkCard(card)).problems).toMatchObject([
      { line: 2, severity: 'warning', message: expect.stringContaining('404') },
      { line: 3, code: 'needs-lan' },
    ]);
  });
});

describe('in a browser, a site', () => {
  async function visit(routes) {
    const served = await site(routes);
    const { page } = await open({ 'autoplay.bsp': text(`${served.url}a.html`) }, `${served.url}a.html`);
    const server = new PageServer();
    onTestFinished(() => server.close());
    const { port, host, origin } = new URL((await server.visit(page)).url);
    const ask = async (path, headers) => {
      const [answer] = await once(
        get({ host: '127.0.0.1', port, path, headers: { host, 'sec-fetch-dest': 'iframe', ...headers } }),
        'response',
      );
      return { status: answer.statusCode, headers: answer.headers, body: await readText(answer) };
    };
    return {
      ...served,
      ask,
      port,
      host,
      origin,
      again: async () => new URL((await server.visit(page)).url).host,
    };
  }

  it('is passed on from an origin that is new for each visit, with the agent and its own links', async () => {
    const { ask, origin, host, again } = await visit({
      'a.html': (response, { headers }) =>
        response
          .writeHead(200, { 'Content-Encoding': 'gzip', 'Set-Cookie': 'a=1; Domain=x; SameSite=Lax' })
          .end(gzipSync(`<!doctype html><a href="http://${headers.host}/b">`)),
      moved: (response, { headers }) =>
        response.writeHead(302, { Location: `http://${headers.host}/a.html` }).end(),
    });
    const { headers, body } = await ask('/a.html');
    expect(body).toBe(`<!doctype html><script src="/.vitrine/agent.js"></script><a href="${origin}/b">`);
    expect([headers['x-frame-options'], headers['set-cookie']]).toEqual([
      undefined,
      ['a=1; SameSite=None; Secure; Partitioned'],
    ]);
    expect((await ask('/moved')).headers.location).toBe(`${origin}/a.html`);
    expect(await again()).not.toBe(host);
  });

  it('is not reached by any other host’s name', async () => {
    const { ask, port, requests } = await visit({});
    expect([(await ask('/a.html', { host: `127.0.0.1:${port}` })).status, requests]).toEqual([403, []]);
  });

  it('keeps its WebSockets', async () => {
    const { server, port, host } = await visit({});
    new WebSocketServer({ server }).on('connection', (socket) =>
      socket.on('message', (bytes) => socket.send(`${bytes}!`)),
    );
    const socket = new WebSocket(`ws://127.0.0.1:${port}/`, { headers: { host } });
    await once(socket, 'open');
    socket.send('hello');
    expect(String((await once(socket, 'message'))[0])).toBe('hello!');
    socket.terminate();
  });
});

it('a feed is kept across a restart, and one that is too large or beyond this machine is refused', async () => {
  const routes = { feed: text('<rss><channel><item><description>News</description></item></channel></rss>') };
  const [{ url }, dataDir] = [await site(routes), scratch()];
  const feeds = () => new StoredFeeds(dataDir, () => false);
  expect(await feeds().fetch(`${url}feed`)).toEqual(['News']);
  routes.feed = Buffer.alloc(3 * 1024 * 1024, ' ');
  await expect(feeds().fetch(`${url}feed`)).rejects.toThrow('it is over the limit of 2 MB');
  expect(await feeds().kept(`${url}feed`)).toEqual(['News']);
  await expect(feeds().fetch('http://museum.invalid/feed')).rejects.toThrow('network.lan is off');
});
