import { createHash } from 'node:crypto';
import { withFile } from '../system/open-file';

const WHOLE_UP_TO = 4 * 1024 * 1024;
const PARTS = 8;
const SAMPLE_BYTES = 128 * 1024;

/**
 * Names a file's content. A long file is only sampled, or its first picture would wait for all of it;
 * its time of change then stands in for the parts not read, so an edit is never missed.
 */
export function fingerprint(path: string): Promise<string> {
  return withFile(path, async (file) => {
    const isSampled = file.size > WHOLE_UP_TO;
    // FAT keeps times to 2 s, so a copy on a stick still matches its original.
    const hash = createHash('sha256').update(
      `${file.size} ${isSampled ? Math.floor(file.modifiedMs / 2000) : ''} `,
    );
    const length = isSampled ? SAMPLE_BYTES : Math.ceil(file.size / PARTS);
    const stride = isSampled ? Math.floor((file.size - length) / (PARTS - 1)) : length;
    const parts = Array.from({ length: PARTS }, (_, index) => file.read(index * stride, length));
    for (const part of await Promise.all(parts)) hash.update(part);
    return hash.digest('hex');
  });
}

/** Names what is made of a file's content in one way. */
export const cacheKey = (...parts: string[]): string =>
  createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 32);
