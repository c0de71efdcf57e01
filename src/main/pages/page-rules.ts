import { isOwnMachine } from '../../core/show/port-setup';
import type { OpenPage } from './card-pages';

type Rules = Pick<OpenPage, 'origins' | 'reachesLan'>;

/** No dialog, window, download or way out of its frame. */
const SANDBOX = 'sandbox allow-scripts allow-same-origin allow-forms';

/** A site's parts come from all over the web, so with `network.lan` on, any secure server elsewhere may supply them. */
export function mayReach(address: string, { origins, reachesLan }: Rules, as: 'page' | 'part'): boolean {
  const { protocol, host, hostname } = new URL(address);
  const scheme = protocol.replace('ws', 'http');
  if (origins.includes(`${scheme}//${host}`)) return true;
  return (
    as === 'part' &&
    reachesLan &&
    scheme === 'https:' &&
    !isOwnMachine(hostname.replace(/.*\.(?=localhost$)/, ''))
  );
}

/** The same rules as a content policy, which any browser enforces, and tells the page's agent of. */
export function policyOf({ origins, reachesLan }: Rules): string {
  const pages = ["'self'", ...origins].join(' ');
  const sockets = origins.map((origin) => origin.replace('http', 'ws'));
  const parts = [pages, ...sockets, ...(reachesLan ? ['https:', 'wss:'] : [])].join(' ');
  return [
    SANDBOX,
    `default-src ${parts} data: blob: 'unsafe-inline' 'unsafe-eval'`,
    `frame-src ${pages} data: blob:`,
    `form-action ${pages}`,
    "object-src 'none'",
  ].join('; ');
}
