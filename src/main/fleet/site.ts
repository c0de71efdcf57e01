import { readFile } from 'node:fs/promises';
import type { IncomingMessage, RequestListener } from 'node:http';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Clock } from '../../core/clock';
import { csvText } from '../../core/csv-text';
import { FLEET_REQUESTS, type FleetRequest } from '../../core/fleet/messages';
import { fileResponse, openToServe } from '../stage-link/file-response';
import { sendResponse } from '../stage-link/loopback-server';
import { headersFor, pageFile, policyWith } from '../stage-link/stage-site';
import { plainCause } from '../system/system-errors';
import type { Access } from './access';
import type { Channels } from './channels';
import { RateLimit, readJson, Refusal, refuseOtherOrigins } from './guard';
import { metricsOf } from './metrics';
import type { Players } from './players';
import type { Caller, RequestHandlers } from './requests';

export interface SiteParts {
  access: Access;
  players: Players;
  channels: Channels;
  handlers: RequestHandlers;
  clock: Clock;
  isSecure: boolean;
}

const POLICY = policyWith("frame-ancestors 'none'");
const IN_CHANNEL = /^\/([^/]+)\/(manifest\.json|revisions\/\d+\.json|files\/[\da-f]{64}\.bin)$/;
/** What the log-in form needs. */
const PUBLIC_FILE = /^\/(fleet\.(js|css)|icon\.svg|inter-[\w-]+\.woff2)$/;
const MOST_BYTES = { fileList: 64 * 1024 * 1024, other: 64 * 1024 };

const answer = (body: string | Uint8Array, mime: string, status = 200): Response =>
  new Response(typeof body === 'string' ? body : new Uint8Array(body), {
    status,
    headers: headersFor(mime, POLICY),
  });
const json = (value: unknown, status = 200): Response =>
  answer(JSON.stringify(value), 'application/json', status);

const notThere = (): never => {
  throw new Refusal(404, 'It is not there.');
};

/** The fleet's page, what it asks for, its metrics, and the channels' web folders. */
class FleetSite {
  private readonly limit: RateLimit;

  constructor(private readonly parts: SiteParts) {
    this.limit = new RateLimit(parts.clock);
  }

  async answer(request: IncomingMessage): Promise<Response> {
    const { access, channels, players } = this.parts;
    const { pathname, searchParams } = new URL(`http://fleet${request.url ?? ''}`);
    const route = `${request.method ?? ''} ${pathname}`;
    const [, channel, file] = (request.method === 'GET' && IN_CHANNEL.exec(pathname)) || [];
    if (channel && file) return this.fromChannel(decodeURIComponent(channel), file, request);

    refuseOtherOrigins(request);
    const cookie = new RegExp(`${cookieName(request)}=(\\w+)`).exec(request.headers.cookie ?? '')?.[1] ?? '';
    const isIn = access.isSession(cookie);
    if (isIn && route === 'PUT /api/upload') {
      await channels
        .findUpload(searchParams.get('upload') ?? '')
        .receive(Number(searchParams.get('file')), request);
      return json(null);
    }
    this.limit.spend(isIn ? 'operator' : 'stranger', request);
    if (route === 'GET /') return this.ownFile('fleet.html', isIn ? 200 : 401);
    if (request.method === 'GET' && PUBLIC_FILE.test(pathname)) return this.ownFile(pathname.slice(1));
    if (route === 'POST /api/log-in') return this.logIn(request);
    const token = request.headers.authorization?.replace(/^Bearer /i, '') ?? '';
    if (route === 'GET /metrics' && (isIn || access.isMetricsToken(token))) {
      const { text, mime } = await metricsOf(players);
      return answer(text, mime);
    }
    if (!isIn) throw new Refusal(401, 'Log in first.');
    if (route === 'GET /api/screenshot')
      return answer(
        players.find(searchParams.get('name') ?? '')?.screenshot?.bytes ?? notThere(),
        'image/jpeg',
      );
    if (route === 'GET /api/counts.csv') return answer(this.countsCsv(), 'text/csv; charset=utf-8');
    const name = route.replace('POST /api/', '');
    if (!Object.hasOwn(FLEET_REQUESTS, name)) return notThere();
    return json(
      await this.handle(name as FleetRequest, request, { cookie, host: request.headers.host ?? '' }),
    );
  }

  private async handle(name: FleetRequest, request: IncomingMessage, caller: Caller): Promise<unknown> {
    const body = await readJson(request, MOST_BYTES[name === 'begin-upload' ? 'fileList' : 'other']);
    const asked = FLEET_REQUESTS[name].safeParse(body).data;
    if (!asked) throw new Refusal(400, 'That request lacks something.');
    return (await this.parts.handlers[name](asked as never, caller)) ?? null;
  }

  private async logIn(request: IncomingMessage): Promise<Response> {
    const { access, isSecure } = this.parts;
    this.limit.spend('logIn', request);
    const typed = z
      .object({ password: z.string() })
      .safeParse(await readJson(request, MOST_BYTES.other)).data;
    if (!access.isPassword(typed?.password ?? '')) throw new Refusal(401, 'That is not the password.');
    const { cookie, seconds } = access.beginSession();
    const response = json(null);
    const terms = `Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Strict${isSecure ? '; Secure' : ''}`;
    response.headers.set('Set-Cookie', `${cookieName(request)}=${cookie}; ${terms}`);
    return response;
  }

  /** As any web server would give it: players have no log-in to the page, and trust only the signature. */
  private async fromChannel(name: string, file: string, { headers }: IncomingMessage): Promise<Response> {
    const served = await openToServe(join(this.parts.channels.folderOf(name) ?? notThere(), file)).catch(
      notThere,
    );
    const mime = file.endsWith('.json') ? 'application/json' : 'application/octet-stream';
    return fileResponse(served, headers.range ?? null, headersFor(mime, POLICY));
  }

  private async ownFile(name: string, status = 200): Promise<Response> {
    const { path, mime } = pageFile(name) ?? notThere();
    return answer(await readFile(path).catch(notThere), mime, status);
  }

  private countsCsv(): string {
    const rows = this.parts.players.counts.flatMap(({ name, counts }) =>
      counts.flatMap(({ section, key, months }) =>
        Object.entries(months).map(([month, count]) => [month, name, section, key, count]),
      ),
    );
    return csvText([['month', 'player', 'section', 'counter', 'count'], ...rows.sort()]);
  }
}

/** A browser sends a cookie to every port of a host, and two fleets on one must not log each other out. */
const cookieName = ({ socket }: IncomingMessage): string => `vitrine-fleet-${socket.localPort ?? 0}`;

export function fleetSite(parts: SiteParts): RequestListener {
  const site = new FleetSite(parts);
  return (request, response) => {
    site
      .answer(request)
      .catch((thrown: unknown) => {
        // Its body may not have been read.
        if (!request.complete) response.shouldKeepAlive = false;
        return json({ error: plainCause(thrown) }, thrown instanceof Refusal ? thrown.status : 409);
      })
      .then((answered) => sendResponse(answered, response))
      .catch(() => response.destroy());
  };
}
