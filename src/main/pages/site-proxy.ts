import {
  request as plainRequest,
  type ClientRequest,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type ServerResponse,
} from 'node:http';
import { request as secureRequest } from 'node:https';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../../core/limits';
import { trustedAuthorities } from '../streams/authorities';
import { withTag } from './card-site';

// In a browser, Vitrine cannot put its agent into a site, and many sites refuse to be in a frame. So each site is
// passed on from an origin of Vitrine's own.

export interface ProxiedSite {
  /** Its real origin, with any user and password that the card gave. */
  target: URL;
  /** Each real origin that the page may go to, with the one that it is passed on from. */
  origins: Record<string, string>;
  policy: string;
  /** Goes in front of each document. */
  tag: string;
}

const PATIENCE_MS = 10_000;
const DROPPED =
  /^(x-frame-options|content-security-policy.*|cross-origin-.*|strict-transport-security|alt-svc|link|report-to|nel|connection|keep-alive|transfer-encoding)$/;

const swapOrigins = (text: string, swaps: [from: string, to: string][]): string =>
  text.replace(
    /https?:\/\/[\w.-]+(:\d+)?/gi,
    (origin) => swaps.find(([from]) => from === origin)?.[1] ?? origin,
  );

async function askSite(request: IncomingMessage, { target, origins }: ProxiedSite): Promise<ClientRequest> {
  const backwards = Object.entries(origins).map(([real, served]): [string, string] => [served, real]);
  const headers: OutgoingHttpHeaders = { ...request.headers, host: target.host, 'accept-encoding': 'gzip' };
  for (const name of ['origin', 'referer'] as const)
    if (request.headers[name]) headers[name] = swapOrigins(request.headers[name], backwards);
  const isSecure = target.protocol === 'https:';
  const options = {
    ...{ headers, method: request.method, path: request.url, timeout: PATIENCE_MS },
    secureContext: isSecure ? await trustedAuthorities() : undefined,
  };
  const asking = (isSecure ? secureRequest : plainRequest)(target, options);
  return asking.on('timeout', () => asking.destroy(new Error('it does not answer')));
}

function headersFor({ headers }: IncomingMessage, { origins, policy }: ProxiedSite): OutgoingHttpHeaders {
  // In a frame of another site, a browser keeps only cookies that are marked so.
  const cookies = headers['set-cookie']?.map(
    (cookie) => `${cookie.replace(/;\s*(domain|samesite)=[^;]*/gi, '')}; SameSite=None; Secure; Partitioned`,
  );
  return {
    ...Object.fromEntries(Object.entries(headers).filter(([name]) => !DROPPED.test(name))),
    ...(cookies && { 'set-cookie': cookies }),
    ...(headers.location && { location: swapOrigins(headers.location, Object.entries(origins)) }),
    'content-security-policy': policy,
    'x-dns-prefetch-control': 'off',
  };
}

async function readWhole(answer: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  const collect = async (source: AsyncIterable<Buffer>): Promise<void> => {
    for await (const chunk of source) {
      if ((bytes += chunk.length) > LIMITS.pageBytes) throw new Error('it is too large');
      chunks.push(chunk);
    }
  };
  await (answer.headers['content-encoding'] === 'gzip'
    ? pipeline(answer, createGunzip(), collect)
    : collect(answer));
  return Buffer.concat(chunks);
}

/** Throws if the site does not answer. */
export async function passOn(
  request: IncomingMessage,
  response: ServerResponse,
  site: ProxiedSite,
): Promise<void> {
  const asking = await askSite(request, site);
  response.on('close', () => asking.destroy());
  const answer = await new Promise<IncomingMessage>((resolve, reject) => {
    request.pipe(asking.on('response', resolve).on('error', reject));
  });
  const { statusCode = 502 } = answer;
  const headers = headersFor(answer, site);
  const isDocument = request.headers['sec-fetch-dest'] === 'iframe';
  const type = /^text\/(html|css)/i.exec(answer.headers['content-type'] ?? '')?.[1]?.toLowerCase();
  if (isDocument && statusCode >= 400) throw new Error(`it answered ${statusCode}`);
  if (!type || statusCode !== 200) {
    asking.setTimeout(0);
    await pipeline(answer, response.writeHead(statusCode, headers));
    return;
  }
  const text = swapOrigins((await readWhole(answer)).toString('latin1'), Object.entries(site.origins));
  const body = withTag(Buffer.from(text, 'latin1'), isDocument && type === 'html' ? site.tag : '');
  delete headers['content-encoding'];
  response.writeHead(statusCode, { ...headers, 'content-length': body.length }).end(body);
}

export async function passOnSocket(
  request: IncomingMessage,
  socket: Duplex,
  site: ProxiedSite,
): Promise<void> {
  const asking = await askSite(request, site);
  asking
    .on('upgrade', ({ headers }, other, head) => {
      const lines = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
      socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`);
      socket.write(head);
      pipeline(socket, other.setTimeout(0), socket).catch(() => undefined);
    })
    .on('response', () => socket.destroy())
    .on('error', () => socket.destroy())
    .end();
}
