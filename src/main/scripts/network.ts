import { hostname, networkInterfaces } from 'node:os';
import { causeOf } from '../../core/problem';
import {
  LOOPBACK_FACTS,
  TransferFailure,
  type NetworkFacts,
  type ScriptNetwork,
  type WebAnswer,
  type WebRequest,
} from '../../core/script/runtime/network';
import { followAddress, NeedsLan } from '../streams/fetch-address';
import { guardedBody } from '../streams/guarded-body';
import { errorCode } from '../system/system-errors';
import { connectTo, listenForConnections } from './tcp';
import { serveWeb } from './web-server';

const ANSWER_PATIENCE_MS = 30_000;

const KINDS: [RegExp, TransferFailure['kind']][] = [
  [/ENOTFOUND|EAI_/, 'unknownHost'],
  [/ECONNREFUSED|UNREACH/, 'noConnection'],
  [/did not answer|stopped sending|ETIMEDOUT/, 'timedOut'],
  [/CERT|SELF_SIGNED|UNABLE_TO_/, 'untrusted'],
  [/over the limit/, 'tooLarge'],
  [/not well formed|it leads to a/, 'badAddress'],
];

function fail(thrown: unknown): never {
  if (thrown instanceof NeedsLan) throw new TransferFailure('unknownHost', thrown.message, true);
  const signs = `${errorCode(thrown) ?? errorCode((thrown as Error).cause) ?? ''} ${causeOf(thrown)}`;
  throw new TransferFailure(
    KINDS.find(([pattern]) => pattern.test(signs))?.[1] ?? 'brokenOff',
    causeOf(thrown),
  );
}

async function answerTo(
  { url, mostBytes, ...asked }: WebRequest,
  reachesLan: boolean,
  signal: AbortSignal,
): Promise<WebAnswer> {
  const { response } = await followAddress(url, {
    ...asked,
    reachesLan,
    signal,
    patienceMs: ANSWER_PATIENCE_MS,
  });
  const reader = guardedBody(response, mostBytes, undefined, 'the answer').getReader();
  signal.addEventListener('abort', () => void reader.cancel().catch(() => undefined));
  async function* body(): AsyncGenerator<Uint8Array> {
    for (let next; !(next = await reader.read().catch(fail)).done;) yield next.value;
    if (signal.aborted) fail(new Error('it was cancelled'));
  }
  const headers: [string, string][] = [];
  response.headers.forEach((value, name) => headers.push([name, value]));
  return { status: response.status, headers: Object.fromEntries(headers), body: body() };
}

function ownAddress(): NetworkFacts {
  const found = Object.values(networkInterfaces())
    .flat()
    .find((one) => one?.family === 'IPv4' && !one.internal);
  const { address, netmask, mac } = found ?? LOOPBACK_FACTS;
  return { hostname: hostname(), address, netmask, mac };
}

/** A script's way to the network, under the rules and authorities that streams have. */
export function scriptNetwork(reachesLan: () => boolean): ScriptNetwork {
  return {
    request(asked) {
      const stop = new AbortController();
      return { answer: answerTo(asked, reachesLan(), stop.signal).catch(fail), cancel: () => stop.abort() };
    },
    serveWeb: (port, visited) => serveWeb(port, reachesLan(), visited),
    listen: (port, connected) => listenForConnections(port, reachesLan(), connected),
    connect: (host, port) => connectTo(host, port, reachesLan()).catch(fail),
    describe: () => (reachesLan() ? ownAddress() : LOOPBACK_FACTS),
  };
}
