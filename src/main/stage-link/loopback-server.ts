import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as NodeStream } from 'node:stream/web';
import { WebSocketServer, type WebSocket } from 'ws';
import { parseJson } from '../../core/json';
import { parseFromStage, REPLACED_CODE, type Link, type LinkToStage } from '../../core/stage/messages';
import type { Site } from './stage-site';

export interface LoopbackServer {
  url: string;
  close(): void;
}

/** Takes a WebSocket that a page has opened. */
export type SocketRoute = (socket: WebSocket) => void;

interface LoopbackOptions {
  wantedPort?: number;
  otherHosts?: string[];
  otherRoutes?: Record<string, SocketRoute>;
  /** For each PUT of its own page. */
  takePut?: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
  longestMessage?: number;
}

const LONGEST_MESSAGE = 64 * 1024;

export function linkOver<Out, In>(
  socket: WebSocket,
  parse: (json: unknown) => In | undefined,
): Link<Out, In> {
  return {
    send: (message) => socket.send(JSON.stringify(message)),
    listen(receive) {
      socket.on('message', (data: Buffer) => {
        const message = parse(parseJson(data.toString()));
        if (message) receive(message);
      });
    },
  };
}

export async function respond(
  site: Site,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method, headers } = request;
  const range: HeadersInit = headers.range ? { Range: headers.range } : {};
  await sendResponse(await site(new Request(`http://stage/${path}`, { method, headers: range })), response);
}

export async function sendResponse(answer: Response, response: ServerResponse): Promise<void> {
  response.writeHead(answer.status, [...(answer.headers as unknown as Iterable<[string, string]>)].flat());
  if (answer.body) await pipeline(Readable.fromWeb(answer.body as NodeStream), response);
  else response.end();
}

/**
 * Serves the stage to a browser on this machine. A web page elsewhere cannot reach it, because Host and
 * Origin are checked; another user of the machine cannot, because the address holds a secret.
 */
export async function serveOnLoopback(
  site: Site,
  attach: (link: LinkToStage, closed: Promise<void>) => void,
  {
    wantedPort = 0,
    otherHosts = [],
    otherRoutes = {},
    takePut,
    longestMessage = LONGEST_MESSAGE,
  }: LoopbackOptions = {},
): Promise<LoopbackServer> {
  const base = `/${randomBytes(16).toString('hex')}/`;
  // A large file takes long to reach a slow stick.
  const server = createServer({ requestTimeout: 0 });
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  /** The path under the secret, if the request may be answered. */
  const admit = ({ headers: { host = '', origin }, url = '' }: IncomingMessage): string | undefined => {
    const isLocal = ['127.0.0.1', 'localhost', ...otherHosts].some((name) => host === `${name}:${port}`);
    const isOwnPage = origin === undefined || origin === `http://${host}`;
    return isLocal && isOwnPage && url.startsWith(base) ? url.slice(base.length) : undefined;
  };

  server.on('request', (request, response) => {
    const path = admit(request);
    if (path === undefined) response.writeHead(403).end('Open the address that Vitrine printed.');
    else if (takePut && request.method === 'PUT' && request.headers.origin)
      takePut(request, response).catch(() => response.destroy());
    else respond(site, path, request, response).catch(() => response.destroy());
  });

  let stage: WebSocket | undefined;
  const stageDoor: SocketRoute = (socket) => {
    stage?.close(REPLACED_CODE);
    stage = socket;
    attach(linkOver(socket, parseFromStage), new Promise((resolve) => socket.on('close', () => resolve())));
  };
  const routes = new Map<string | undefined, SocketRoute>(
    Object.entries({ ...otherRoutes, link: stageDoor }),
  );
  const sockets = new WebSocketServer({ noServer: true, maxPayload: longestMessage });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => undefined);
    const route = routes.get(admit(request));
    if (!route || !request.headers.origin) {
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, socket, head, (opened) => route(opened.on('error', () => undefined)));
  });

  return {
    url: `http://127.0.0.1:${port}${base}`,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
