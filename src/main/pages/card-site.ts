import { createHmac } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { lookup } from 'mrmime';
import { splitPart } from '../../core/card/names';
import { percentDecoded } from '../../core/card/pasted-path';
import { isUnicode, wideEncodingOf } from '../../core/card/text';
import { LIMITS } from '../../core/limits';
import { fileResponse, openToServe } from '../stage-link/file-response';
import type { OpenPage } from './card-pages';

/** The name of the host that a card's pages have. */
export const hostOf = ({ site }: OpenPage, key = ''): string =>
  createHmac('sha256', key).update(site).digest('hex').slice(0, 32).replace(/^\d/, 'c');

export function pathOf({ name }: OpenPage): string {
  const { file, query = '' } = splitPart(name);
  return `/${file.split('/').map(encodeURIComponent).join('/')}${query}`;
}

/** A comment stops at its first `-->`. If it could run on, each comment would double the time that a mismatch takes. */
const UP_TO_DOCTYPE =
  /^(\xef\xbb\xbf)?(\s|<!--(?:(?!-->)[^])*-->|<\?xml[^>]*>)*<!doctype[^>]*>|^\xef\xbb\xbf/i;
const LONGEST_OPENING = 16 * 1024;

/** After the doctype, or the page would be laid out in quirks mode. */
export function withTag(html: Buffer, tag: string): Buffer {
  const start = UP_TO_DOCTYPE.exec(html.toString('latin1', 0, LONGEST_OPENING));
  const at = start?.[0].length ?? 0;
  return Buffer.concat([html.subarray(0, at), Buffer.from(tag), html.subarray(at)]);
}

/** Many pages do not say that they are UTF-8, which a browser finds out by itself only for a file. */
async function htmlResponse(path: string, tag: string, headers: Headers): Promise<Response> {
  const stored = await readFile(path);
  const wide = wideEncodingOf(stored);
  const html = wide ? Buffer.from(new TextDecoder(wide).decode(stored)) : stored;
  if (isUnicode(html)) headers.set('Content-Type', 'text/html; charset=utf-8');
  return new Response(new Uint8Array(withTag(html, tag)), { headers });
}

/** Answers what a page asks of its own card. `tag` goes in front of each document. */
export async function serveCard(
  request: Request,
  page: OpenPage,
  policy: string,
  tag = '',
): Promise<Response> {
  const headers = new Headers({
    'Content-Security-Policy': policy,
    'Referrer-Policy': 'same-origin',
    'X-DNS-Prefetch-Control': 'off',
    'Cache-Control': 'no-store',
  });
  const path = await page.locate(percentDecoded(new URL(request.url).pathname));
  const file = path && (await openToServe(path).catch(() => undefined));
  headers.set(
    'Content-Type',
    file ? (lookup(path.toLowerCase()) ?? 'application/octet-stream') : 'text/html',
  );
  if (!path || !file)
    return new Response(`<!doctype html>${tag}<title>Not on the card</title>`, { status: 404, headers });
  if (headers.get('Content-Type') !== 'text/html' || file.size > LIMITS.pageBytes)
    return fileResponse(file, request.headers.get('Range'), headers);
  await file.close();
  return htmlResponse(path, tag, headers);
}
