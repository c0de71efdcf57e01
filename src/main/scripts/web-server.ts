import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { lookup } from 'mrmime';
import parseRange from 'range-parser';
import { allOf } from '../../core/batches';
import type { Cancel } from '../../core/clock';
import type { ByteSource, Visit } from '../../core/script/runtime/network';
import { isOwnMachine } from '../../core/show/port-setup';
import { listenOn } from './tcp';

const BLOCK_BYTES = 256 * 1024;
/** For a visitor who sends nothing, and for a script that does not answer. */
const PATIENCE_MS = 30_000;

async function* bodyOf(request: IncomingMessage, mostBytes: number): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const block of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += block.length) > mostBytes) throw new Error('it is too large');
    yield block;
  }
}

async function formOf(request: IncomingMessage, mostBytes: number): Promise<[string, string][]> {
  const body = new Uint8Array(await allOf(bodyOf(request, mostBytes)));
  const given = request.headers['content-type'] ?? '';
  const headers = {
    'Content-Type': given.startsWith('multipart/') ? given : 'application/x-www-form-urlencoded',
  };
  const fields: [string, string][] = [];
  (await new Response(body, { headers }).formData()).forEach(
    (value, name) => typeof value === 'string' && fields.push([name, value]),
  );
  return fields;
}

async function sendFile(
  file: ByteSource,
  { headers, method }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const ranges = headers.range && response.statusCode === 200 ? parseRange(file.size, headers.range) : -1;
  const [range] = typeof ranges === 'number' ? [] : ranges;
  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  if (!response.hasHeader('Content-Type'))
    response.setHeader('Content-Type', lookup(file.name) ?? 'application/octet-stream');
  if (range) response.setHeader('Content-Range', `bytes ${start}-${end}/${file.size}`).statusCode = 206;
  response.setHeader('Content-Length', end + 1 - start).setHeader('Accept-Ranges', 'bytes');
  await pipeline(async function* () {
    for (let at = start; at <= end && method !== 'HEAD'; at += BLOCK_BYTES)
      yield await file.read(at, Math.min(BLOCK_BYTES, end + 1 - at));
  }, response);
}

function visitOf(request: IncomingMessage, response: ServerResponse): Visit {
  return {
    method: request.method ?? 'GET',
    url: request.url ?? '/',
    headers: Object.fromEntries(
      Object.entries(request.headers).map(([name, value]) => [name, String(value)]),
    ),
    body: (mostBytes) => bodyOf(request, mostBytes),
    form: (mostBytes) => formOf(request, mostBytes),
    onClose: (action) => void response.on('close', action),
    respond(status, headers, body) {
      if (response.headersSent) return;
      try {
        response.statusCode = status;
        // Its body may not have been read.
        if (!request.complete) response.shouldKeepAlive = false;
        for (const [name, value] of headers)
          if (!/^(content-length|transfer-encoding)$/i.test(name)) response.appendHeader(name, value);
        if (body instanceof Uint8Array) response.end(body);
        else sendFile(body, request, response).catch(() => response.destroy());
      } catch {
        // A header or a status that HTTP does not allow.
        response.writeHead(500).end();
      }
    },
  };
}

export async function serveWeb(
  port: number,
  reachesLan: boolean,
  visited: (visit: Visit) => void,
): Promise<Cancel | undefined> {
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    // A site on the web could otherwise reach it, under a name of its own that leads to this machine.
    if (!reachesLan && !isOwnMachine(request.headers.host?.replace(/:\d+$/, '') ?? 'localhost'))
      response.writeHead(403).end();
    else visited(visitOf(request, response));
  }).setTimeout(PATIENCE_MS);
  if (!(await listenOn(server, port, reachesLan))) return undefined;
  return () => {
    server.close();
    server.closeIdleConnections();
    // An answer may be the script's last deed.
    setTimeout(() => server.closeAllConnections(), 1000).unref();
  };
}
