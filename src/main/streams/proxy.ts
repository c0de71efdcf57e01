import type { Agent } from 'node:http';
import { getProxyForUrl } from 'proxy-from-env';
import { isOwnMachine } from '../../core/show/port-setup';

/** Asks the system for the way to an address. It answers as a PAC file does: `PROXY host:port; DIRECT`. */
export type SystemProxy = (address: string) => Promise<string>;

async function systemProxyFor(url: URL, ask: SystemProxy | undefined): Promise<string> {
  const [, kind, host] = /^(PROXY|HTTPS) ([^;\s]+)/.exec((await ask?.(url.href).catch(() => '')) ?? '') ?? [];
  return host ? `${kind === 'HTTPS' ? 'https' : 'http'}://${host}` : '';
}

/** Undefined if it is reached directly. The variables come first, as only they can hold a password. */
export async function proxyAgentFor(url: URL, askSystem?: SystemProxy): Promise<Agent | undefined> {
  if (isOwnMachine(url.hostname)) return undefined;
  const proxy = getProxyForUrl(url.href) || (await systemProxyFor(url, askSystem));
  if (!proxy) return undefined;
  if (url.protocol === 'https:') return new (await import('https-proxy-agent')).HttpsProxyAgent(proxy);
  return new (await import('http-proxy-agent')).HttpProxyAgent(proxy);
}
