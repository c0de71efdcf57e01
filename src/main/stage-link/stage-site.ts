import { CLIP_START_HEADER } from '../../core/stage/messages';
import type { PageVisit } from '../../core/stage/web-page';
import { appFile } from '../system/app-files';
import type { Body, MediaWish } from '../system/body';
import { plainCause } from '../system/system-errors';
import { ClipsInUse } from './clips-in-use';
import { fileResponse, openToServe } from './file-response';

export type Site = (request: Request) => Promise<Response>;

/** What the stage's site is made of, beside its own files. */
export interface StageSources {
  openMedia(id: string, wish: MediaWish): Promise<Body | undefined>;
  /** `options` is a script's wishes for the page, as JSON. */
  visitPage(id: string, options: string | null): Promise<PageVisit | undefined>;
}

/** Where a browser finds web pages. */
const PAGE_HOSTS = 'http://*.localhost:*';

export const policyWith = (...more: string[]): string =>
  [
    "default-src 'none'",
    ...['script', 'style', 'img', 'font', 'worker', 'connect'].map((kind) => `${kind}-src 'self'`),
    'media-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
    ...more,
  ].join('; ');

const PAGES = {
  stage: { index: 'index.html', policy: policyWith("frame-ancestors 'none'", `frame-src ${PAGE_HOSTS}`) },
  // It holds the stage in a frame.
  studio: {
    index: 'studio.html',
    policy: policyWith("frame-ancestors 'self'", `frame-src 'self' ${PAGE_HOSTS}`),
  },
  otherPreview: {
    index: 'index.html',
    policy: policyWith('frame-ancestors http://127.0.0.1:* http://localhost:*', `frame-src ${PAGE_HOSTS}`),
  },
};

const PAGE_TYPES = new Map([
  ['html', 'text/html; charset=utf-8'],
  ['js', 'text/javascript; charset=utf-8'],
  ['css', 'text/css; charset=utf-8'],
  ['svg', 'image/svg+xml'],
  ['woff2', 'font/woff2'],
]);

export function headersFor(mime: string, policy = PAGES.stage.policy): Headers {
  return new Headers({
    'Content-Type': mime,
    'Content-Security-Policy': policy,
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    // Also stops Chromium from reading a whole film into memory ahead of the page.
    'Cache-Control': 'no-store',
  });
}

const plain = (status: number, text: string): Response =>
  new Response(text, { status, headers: headersFor('text/plain; charset=utf-8') });

export function pageFile(name: string): { mime: string; path: string } | undefined {
  const mime = PAGE_TYPES.get(/^[\w-]+\.(\w+)$/.exec(name)?.[1] ?? '');
  return mime ? { mime, path: appFile('dist', 'stage', name) } : undefined;
}

/**
 * Electron 25 notes each answer that is marked `no-store`, and so gets slower with every clip. It stores none of the
 * stage's in any case, so only an answer that runs on past the range that was asked for needs the mark.
 */
export function withoutNeedlessNoStore(site: Site): Site {
  return async (request) => {
    const response = await site(request);
    if (response.status !== 200 || !request.headers.has('Range')) response.headers.delete('Cache-Control');
    return response;
  };
}

/** The stage's page and its media, the same behind Electron's protocol and the loopback server. */
export function stageSite(sources: StageSources, page: keyof typeof PAGES = 'stage'): Site {
  const { index, policy } = PAGES[page];
  const inUse = new ClipsInUse();
  return async (request) => {
    if (request.method !== 'GET') return plain(405, 'only GET is served');
    const { pathname, searchParams } = new URL(request.url);
    const name = pathname.slice(1) || index;
    const pageId = /^page\/([\w-]+)$/.exec(name)?.[1];
    // The id of a stream's part is in the query. `Streams` says why.
    const named = /^media\/([\w-]+)$/.exec(name)?.[1];
    const id = named && (searchParams.get('id') ?? named);
    const from = Math.max(0, Number(searchParams.get('from')) || 0);
    const range = request.headers.get('Range');
    const [clipName, isFurtherOn] = [`${id ?? ''} ${from}`, /^bytes=[1-9]/.test(range ?? '')];
    // It may be made in another way this time.
    if (range && !isFurtherOn) inUse.close(clipName);
    try {
      if (pageId) {
        const visit = await sources.visitPage(pageId, searchParams.get('options'));
        return visit ? plain(200, JSON.stringify(visit)) : plain(404, 'it is not there');
      }
      const body: Body | undefined =
        id === undefined
          ? pageFile(name)
          : ((isFurtherOn ? inUse.take(clipName) : undefined) ??
            (await sources.openMedia(id, { range, from, wantsSubtitles: searchParams.has('subtitles') })));
      if (!body) return plain(404, 'it is not there');
      const headers = headersFor(body.mime, policy);
      if (body.clipStart !== undefined) headers.set(CLIP_START_HEADER, String(body.clipStart));
      if ('path' in body) return await fileResponse(await openToServe(body.path), range, headers);
      if ('file' in body)
        return await fileResponse(body.file, range, headers, () => inUse.keep(clipName, body));
      if ('bytes' in body) return new Response(new Uint8Array(body.bytes), { headers });
      if (body.contentRange) headers.set('Content-Range', body.contentRange);
      return new Response(body.stream, { headers, status: body.contentRange ? 206 : 200 });
    } catch (thrown) {
      return plain((id ?? pageId) === undefined ? 404 : 500, plainCause(thrown));
    }
  };
}
