import { session, type Session } from 'electron';
import { isAddress } from '../../core/card/names';
import type { OpenPage } from '../pages/card-pages';
import { hostOf, serveCard } from '../pages/card-site';
import { mayReach, policyOf } from '../pages/page-rules';
import { PAGE_SCHEME } from './schemes';

const CARDS_PARTITION = 'persist:pages';
const POLICY = 'Content-Security-Policy';

/** Where pages keep cookies and storage, and what they may reach from there. */
export class PageSession {
  readonly session: Session;
  /** The last page to have been given it. */
  page: OpenPage | undefined;
  /** The sites that have been shown in it since it last forgot them. */
  private readonly visited = new Set<string>();

  constructor(readonly partition: string) {
    const own = (this.session = session.fromPartition(partition));
    own.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
    own.setPermissionCheckHandler(() => false);
    own.setSpellCheckerEnabled(false);
    own.setSpellCheckerLanguages([]);
    // Some sites turn away a browser that they do not know.
    own.setUserAgent(own.getUserAgent().replace(/ (vitrine|electron)\/\S+/gi, ''));
    own.on('will-download', (event) => event.preventDefault());
    own.webRequest.onBeforeRequest(({ url, resourceType }, answer) => {
      const isPage = resourceType === 'mainFrame' || resourceType === 'subFrame';
      const isAllowed = this.allows(url, isPage ? 'page' : 'part');
      if (isAllowed && isPage && isAddress(url)) this.visited.add(new URL(url).origin);
      answer({ cancel: !isAllowed });
    });
    own.webRequest.onHeadersReceived(
      { urls: ['http://*/*', 'https://*/*'] },
      ({ responseHeaders = {} }, answer) => {
        const name =
          Object.keys(responseHeaders).find((one) => one.toLowerCase() === POLICY.toLowerCase()) ?? POLICY;
        const policies = [...(responseHeaders[name] ?? []), ...(this.page ? [policyOf(this.page)] : [])];
        answer({ responseHeaders: { ...responseHeaders, [name]: policies } });
      },
    );
  }

  allows(url: string, as: 'page' | 'part'): boolean {
    const { page } = this;
    if (!page) return false;
    if (/^(http|ws)s?:/.test(url)) return mayReach(url, page, as);
    return (
      /^(data|blob|about):/.test(url) ||
      (!isAddress(page.name) && url.startsWith(`${PAGE_SCHEME}://${hostOf(page)}/`))
    );
  }

  async give(page: OpenPage): Promise<void> {
    const isNew = page.reachesLan !== this.page?.reachesLan;
    this.page = page;
    // A proxy on this machine would be a way beyond it.
    if (isNew) await this.session.setProxy({ mode: page.reachesLan ? 'system' : 'direct' });
  }

  /** Forgets all that sites have stored, and all of these `origins`. A card's own pages keep theirs. */
  async forgetSites(origins: string[] = []): Promise<void> {
    const { session: own, visited } = this;
    const isCards = this.partition === CARDS_PARTITION;
    const all = [...visited, ...origins];
    visited.clear();
    if (isCards && !all.length) return;
    await Promise.all([
      own.clearStorageData(isCards ? { storages: ['cookies'] } : {}),
      ...(isCards ? all.map((origin) => own.clearStorageData({ origin })) : []),
      own.clearAuthCache(),
      own.clearCache(),
    ]);
  }
}

export function openCardsSession(): PageSession {
  const cards = new PageSession(CARDS_PARTITION);
  cards.session.protocol.handle(PAGE_SCHEME, (request) =>
    cards.page && cards.allows(request.url, 'part')
      ? serveCard(request, cards.page, policyOf(cards.page))
      : new Response(null, { status: 403 }),
  );
  return cards;
}
