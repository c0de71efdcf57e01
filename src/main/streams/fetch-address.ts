import { isOwnMachine } from '../../core/show/port-setup';
import { errorCode, plainCause } from '../system/system-errors';
import { readAuthoritiesAgain, trustedAuthorities } from './authorities';
import { httpRequest, type RequestOptions } from './http-request';

/** The operator has not allowed cards to reach beyond this machine. */
export class NeedsLan extends Error {}

/** The server or the card does not have it, so asking again is of no use. */
export class NotThere extends Error {}

export interface FetchOptions extends Pick<RequestOptions, 'signal' | 'method' | 'body'> {
  reachesLan: boolean;
  range?: string | null;
  headers?: Record<string, string>;
  /** How long the answer may take to begin. */
  patienceMs?: number;
  agentFor?: (url: URL) => Promise<RequestOptions['agent']>;
}

const MOST_REDIRECTS = 5;
const ANSWER_PATIENCE_MS = 5000;

const hasUnknownAuthority = (thrown: unknown): boolean =>
  /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(errorCode(thrown) ?? '');

/** Why a server cannot be reached. */
export function explainUnreachable(thrown: unknown): string {
  if (hasUnknownAuthority(thrown)) readAuthoritiesAgain();
  // The error for a name with several addresses has no words of its own.
  const cause = plainCause(thrown) || (errorCode(thrown) ?? '');
  return hasUnknownAuthority(thrown)
    ? `${cause}. To trust it, add its certificate authority to this system`
    : cause;
}

/** Throws if a card may not reach this address. */
export function admit(address: string, reachesLan: boolean, base?: URL): URL {
  let url: URL;
  try {
    url = new URL(address, base);
  } catch {
    throw new Error('an address is not well formed');
  }
  if (!['http:', 'https:'].includes(url.protocol)) throw new Error(`it leads to a ${url.protocol} address`);
  if (reachesLan || isOwnMachine(url.hostname)) return url;
  throw new NeedsLan(`${url.hostname} is beyond this machine, and network.lan is off`);
}

const withoutLogIn = (headers: Record<string, string> = {}): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !/^(authorization|cookie)$/i.test(name)));

async function fetchOnce(url: URL, options: FetchOptions): Promise<Response> {
  const { range, signal, method, body, patienceMs = ANSWER_PATIENCE_MS } = options;
  const bare = new URL(url);
  const headers: Record<string, string> = { ...options.headers, ...(range && { Range: range }) };
  if (url.username) {
    const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`));
    headers.Authorization = `Basic ${credentials.toString('base64')}`;
    bare.username = bare.password = '';
  }
  const authorities = url.protocol === 'https:' ? await trustedAuthorities() : undefined;
  const impatience = new AbortController();
  const timer = setTimeout(() => impatience.abort(), patienceMs);
  const giveUp = (): void => impatience.abort();
  signal.addEventListener('abort', giveUp);
  if (signal.aborted) giveUp();
  try {
    const agent = await options.agentFor?.(bare);
    return await httpRequest(bare, headers, { authorities, agent, method, body, signal: impatience.signal });
  } catch (thrown) {
    const why = impatience.signal.aborted
      ? `did not answer in ${patienceMs / 1000} s`
      : `cannot be reached: ${explainUnreachable(thrown)}`;
    throw new Error(`${url.host} ${why}`, { cause: thrown });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUp);
  }
}

/** Follows redirects itself, so that each step is held to the same rule. `url` is where it ended, with any status. */
export async function followAddress(
  address: string,
  given: FetchOptions,
): Promise<{ url: URL; response: Response }> {
  let [url, options] = [admit(address, given.reachesLan), given];
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await fetchOnce(url, options);
    const location = response.status >= 300 && response.status < 400 && response.headers.get('Location');
    if (!location) return { url, response };
    await response.body?.cancel();
    const next = admit(location, options.reachesLan, url);
    if (response.status < 307 && options.method === 'POST')
      options = { ...options, method: 'GET', body: undefined };
    if (next.origin !== url.origin) options = { ...options, headers: withoutLogIn(options.headers) };
    url = next;
  }
  throw new Error(`it is redirected more than ${MOST_REDIRECTS} times`);
}

/** As `followAddress`, but it throws unless the server gives what was asked for. */
export async function fetchAddress(
  address: string,
  options: FetchOptions,
): Promise<{ url: URL; response: Response }> {
  const { url, response } = await followAddress(address, options);
  if (response.ok) return { url, response };
  await response.body?.cancel();
  const answer = `${url.host} answered ${response.status} ${response.statusText}`.trim();
  throw [403, 404, 410].includes(response.status) ? new NotThere(answer) : new Error(answer);
}
