import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { still } from './media.js';
import { until } from './wait.js';

/** A page that shows the marker of `id` over its whole window, and runs `script` as a module. */
export function page(id, script = '', body = '') {
  const picture = readFileSync(still(id, { size: '640x360', filter: 'hue=s=0' })).toString('base64');
  return Buffer.from(`<!doctype html><title>Page ${id}</title>
    <body style="margin: 0; height: 100vh; background: url(data:image/png;base64,${picture}) 0 0 / 100% 100%">${body}
    <script type="module">${script}</script>`);
}

/** The names that pages have counted, in order. That is how a page tells a test what it found. */
export const counted = (player) => player.output.match(/(?<= {2}counter ).*(?= in \w+ is)/g) ?? [];

/** A page tells that it has its turn, as it takes touches only from then on. */
export const SHOWN = "addEventListener('vitrineshow', () => vitrine.count('shown'));";
export const isShown = (player, times) =>
  until('the page', () => counted(player).filter((name) => name === 'shown').length >= times);

/** Chromium writes a page's storage a few seconds late, and does not always do so as it ends. */
export const isStored = (dataDir, key) =>
  until(`"${key}" on the disk`, () => {
    try {
      return readdirSync(dataDir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.parentPath.includes('Local Storage'))
        .some(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(key));
    } catch {
      // A file was renamed meanwhile.
      return false;
    }
  });

/** A site on loopback. Each route is a page's bytes, or a function that answers. Like many, it refuses to be in a frame. */
export async function serveSite(routes, host = '127.0.0.1') {
  const requests = [];
  const server = createServer((request, response) => {
    const route = routes[request.url.slice(1).replace(/\?.*/, '')];
    requests.push({ url: request.url, headers: request.headers });
    response.setHeader('Content-Type', 'text/html').setHeader('X-Frame-Options', 'DENY');
    if (typeof route === 'function') route(response, request);
    else response.writeHead(route ? 200 : 404).end(route);
  });
  await once(server.listen(0, host), 'listening');
  return {
    ...{ server, requests, url: `http://${host}:${server.address().port}/` },
    close: () => (server.close(), server.closeAllConnections()),
  };
}
