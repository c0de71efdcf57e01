import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isAddress } from '../../core/card/names';
import { FORGET_PATH } from '../../core/stage/page-channels';
import type { PageVisit } from '../../core/stage/web-page';
import { respond } from '../stage-link/loopback-server';
import { appFile } from '../system/app-files';
import { errorCode, plainCause } from '../system/system-errors';
import type { OpenPage } from './card-pages';
import { hostOf, pathOf, serveCard } from './card-site';
import { policyOf } from './page-rules';
import { passOn, passOnSocket, type ProxiedSite } from './site-proxy';

const AGENT_PATH = '/.vitrine/agent.js';
const TAG = `<script src="${AGENT_PATH}"></script>`;
/** Far more than can be open at once. */
const MOST_SITES = 4096;
const PORTS = { first: 20_000, count: 10_000 };

type Served = { policy: string } & ({ page: OpenPage } | ProxiedSite);

/**
 * Serves web pages to a stage in a browser. Each has a host of its own under `localhost`, so that it is another site
 * than the stage and gets its own process. The host's name is the secret that lets a request in.
 */
export class PageServer {
  private readonly server = createServer();
  private readonly served = new Map<string, Served>();
  private listening: Promise<number> | undefined;

  /** With the same `key`, a card's pages have the same origin each time, and so find what they have stored. */
  constructor(private readonly key = randomBytes(16).toString('hex')) {
    this.server.on('request', (request, response) => void this.answer(request, response));
    this.server.on('upgrade', (request, socket) => {
      const site = this.served.get(request.headers.host ?? '');
      socket.on('error', () => undefined);
      if (site && 'target' in site) passOnSocket(request, socket, site).catch(() => socket.destroy());
      else socket.destroy();
    });
  }

  /** A site gets new origins for each visit, so nothing of the last visitor's can be found. */
  async visit(page: OpenPage): Promise<PageVisit> {
    const port = await (this.listening ??= this.listen());
    const hostNamed = (name: string): string => `${name}.localhost:${port}`;
    const sites = page.origins.map((real) => ({
      real,
      host: hostNamed(`s${randomBytes(15).toString('hex')}`),
    }));
    const origins = Object.fromEntries(sites.map(({ real, host }) => [real, `http://${host}`]));
    const policy = policyOf({ ...page, origins: [...page.origins, ...Object.values(origins)] });
    const own = isAddress(page.name) ? new URL(page.name) : undefined;
    for (const { real, host } of sites)
      this.add(host, { target: real === own?.origin ? own : new URL(real), origins, policy, tag: TAG });
    if (own) return { url: `${origins[own.origin] ?? ''}${own.pathname}${own.search}${own.hash}`, origins };
    const host = hostNamed(hostOf(page, this.key));
    this.add(host, { page, policy });
    return { url: `http://${host}${pathOf(page)}`, origins };
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private async listen(): Promise<number> {
    const { server, key } = this;
    const listenOn = (port: number): Promise<unknown> => once(server.listen(port, '127.0.0.1'), 'listening');
    await listenOn(PORTS.first + (parseInt(key.slice(0, 6), 16) % PORTS.count)).catch(() => listenOn(0));
    return (server.address() as AddressInfo).port;
  }

  private add(host: string, site: Served): void {
    const { served } = this;
    served.delete(host);
    for (const [oldest] of served.set(host, site)) if (served.size > MOST_SITES) served.delete(oldest);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { url = '', headers } = request;
    const site = this.served.get(headers.host ?? '');
    try {
      if (!site || !url.startsWith('/')) response.writeHead(403).end();
      else if (url === AGENT_PATH)
        response
          .writeHead(200, { 'Content-Type': 'text/javascript; charset=utf-8' })
          .end(await readFile(appFile('dist', 'stage', 'page-agent.js')));
      else if ('page' in site)
        await respond(
          (asked) => serveCard(asked, site.page, site.policy, TAG),
          url.slice(1),
          request,
          response,
        );
      else if (url !== FORGET_PATH) await passOn(request, response, site);
      else
        response
          .writeHead(200, { 'Clear-Site-Data': '"cookies", "storage"', 'Content-Type': 'text/html' })
          .end();
    } catch (thrown) {
      const cause = (plainCause(thrown) || (errorCode(thrown) ?? '')).replace(/[<&]/g, ' ');
      // The agent tells the stage of the status, with the title.
      if (response.headersSent) response.destroy();
      else
        response
          .writeHead(502, { 'Content-Type': 'text/html; charset=utf-8' })
          .end(`<!doctype html>${TAG}<title>${cause}</title>`);
    }
  }
}
