import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CardFiles } from '../../core/card/card-files';
import { isLitter } from '../../core/card/names';
import { isBadOnWindows, leavesCard } from '../../core/content/revision';
import { MOST_UPLOAD_BYTES, TOO_LARGE } from '../../core/studio/messages';
import { refuse } from '../../core/studio/steps';
import { plainCause } from '../system/system-errors';
import type { StudioCard } from './studio-card';

/** Gives false if a file of that name is there, and may not be replaced. */
async function take(
  wish: URLSearchParams,
  request: IncomingMessage,
  studioCard: StudioCard,
): Promise<boolean> {
  const [name, bytes] = [wish.get('file') ?? '', Number(request.headers['content-length'])];
  const { volume } = studioCard;
  const files = new CardFiles(volume);
  if (leavesCard(name) || isBadOnWindows(name) || name.split('/').some(isLitter))
    refuse('a stick can have no such name. Rename it, and add it again');
  if (!(bytes <= MOST_UPLOAD_BYTES)) refuse(TOO_LARGE);
  const file = (await files.placeFor(name)) ?? refuse('it leads outside the card');
  const kind = await files.kindOf(file);
  if (kind !== 'nothing' && kind !== 'file') refuse('a folder of that name is there');
  if (kind === 'file' && !wish.has('replace')) return false;
  if (bytes > (await volume.space()).freeBytes) refuse('the disk has no room for it');
  // Hidden, so that nothing takes it for a part of the card until it is whole.
  const draft = join(await volume.locate(''), `.upload-${randomUUID()}`);
  try {
    await pipeline(request, createWriteStream(draft, { flags: 'wx' }));
    const about = { label: wish.get('label') ?? `added ${file}`, key: wish.get('batch') ?? undefined };
    // The card's watcher loads it, once the last of many has come.
    await studioCard.change((editor) => editor.add(file, draft, wish.has('replace'), about), false);
  } finally {
    await rm(draft, { force: true });
  }
  return true;
}

/** Takes a file that the page has PUT. */
export async function takeUpload(
  request: IncomingMessage,
  response: ServerResponse,
  studioCard: StudioCard,
): Promise<void> {
  const wish = new URL(request.url ?? '', 'http://studio').searchParams;
  const [status, text] = await take(wish, request, studioCard).then(
    (isTaken) => (isTaken ? ([200, ''] as const) : ([409, 'it is there already'] as const)),
    (thrown: unknown) => [400, plainCause(thrown)] as const,
  );
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}
