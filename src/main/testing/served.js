import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileResponse } from '../stage-link/file-response';
import { scratch } from './scratch';

export const open = async (card, file, wish) =>
  card.media.open((await card.media.inspect(file)).media.id, wish);

export async function bytesOf({ stream, file }) {
  return buffer(stream ?? (await fileResponse(file, null, new Headers())).body);
}

/** What the stage is given for a file. */
export const fetchClip = async (...asked) => bytesOf(await open(...asked));

export const ffmpeg = (input, ...args) =>
  execFileSync('ffmpeg', ['-v', 'error', '-i', join(scratch({ input }), 'input'), ...args, '-'], {
    maxBuffer: 1e9,
  });

export const frameHashes = (input) =>
  String(ffmpeg(input, '-an', '-vsync', 'passthrough', '-f', 'framemd5')).match(/\w{32}$/gm);
