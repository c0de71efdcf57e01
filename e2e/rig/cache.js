import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const cacheFolder = (dataDir) => join(dataDir, 'cache/v2');

/** The folder may not be there, or may be changing. */
function unlessGone(read, otherwise) {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

export const cachedNames = (dataDir) =>
  unlessGone(() => readdirSync(cacheFolder(dataDir)).filter((name) => !name.endsWith('.part')), []);

/** A checksum of each whole file in a player's cache, by name. */
export function cachedFiles(dataDir) {
  const sumOf = (name) =>
    createHash('sha1')
      .update(readFileSync(join(cacheFolder(dataDir), name)))
      .digest('hex');
  return unlessGone(() => Object.fromEntries(cachedNames(dataDir).map((name) => [name, sumOf(name)])), {});
}
