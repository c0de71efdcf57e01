import type { Agent, IncomingMessage } from 'node:http';
import { pipeline, type Readable } from 'node:stream';
import type { SecureContext } from 'node:tls';
import { createGunzip } from 'node:zlib';

const STATUSES_WITH_NO_BODY = [204, 205, 304];

/** `Readable.toWeb` of Node 18 reads far ahead, and throws where nobody can catch it once it is cancelled. */
function webStreamOf(source: Readable): ReadableStream<Uint8Array> {
  source.on('error', () => undefined);
  const chunks: AsyncIterator<Buffer, undefined> = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { value } = await chunks.next();
      if (value) controller.enqueue(value);
      else controller.close();
    },
    cancel: () => void source.destroy(),
  });
}

function responseOf(answer: IncomingMessage): Response {
  const { statusCode: status = 0, headers: given } = answer;
  const headers = Object.entries(given).map(([name, value]): [string, string] => [name, String(value)]);
  const statusText = answer.statusMessage?.replace(/[^ -~]/g, '');
  if (STATUSES_WITH_NO_BODY.includes(status)) {
    answer.resume();
    return new Response(null, { status, statusText, headers });
  }
  const body =
    given['content-encoding'] === 'gzip' ? pipeline(answer, createGunzip(), () => undefined) : answer;
  return new Response(webStreamOf(body), { status, statusText, headers });
}

export interface RequestOptions {
  signal: AbortSignal;
  authorities: SecureContext | undefined;
  /** Leads through a proxy. */
  agent?: Agent | undefined;
  method?: string | undefined;
  body?: Uint8Array | string | undefined;
}

/**
 * One request, which follows no redirect. It stands in for `fetch`, which cannot be told which certificate authorities
 * to trust. `signal` holds until the answer begins.
 */
export async function httpRequest(
  url: URL,
  headers: Record<string, string>,
  { signal, authorities, agent, method = 'GET', body }: RequestOptions,
): Promise<Response> {
  const { request } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const options = {
    ...{ signal, agent, method },
    secureContext: authorities,
    headers: {
      Accept: '*/*',
      'Accept-Encoding': headers.Range ? 'identity' : 'gzip',
      'User-Agent': 'Vitrine',
      ...headers,
    },
  };
  const answer = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, options, resolve).on('error', reject).end(body),
  );
  try {
    return responseOf(answer);
  } catch (thrown) {
    answer.destroy();
    throw thrown;
  }
}
