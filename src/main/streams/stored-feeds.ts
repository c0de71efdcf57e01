import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { LIMITS } from '../../core/limits';
import type { Feeds } from '../../core/run/host/host';
import { makeFolder } from '../system/make-folder';
import { writeAtomically } from '../system/write-atomically';
import { fetchAddress } from './fetch-address';
import { guardedBody } from './guarded-body';

const PATIENCE_MS = 60_000;

/** Fetches feeds under `network.lan`, and keeps the last items of each in the cache. */
export class StoredFeeds implements Feeds {
  constructor(
    private readonly dataDir: string,
    private readonly reachesLan: () => boolean,
  ) {}

  async kept(address: string): Promise<string[]> {
    try {
      return z.array(z.string()).parse(JSON.parse(await readFile(this.fileOf(address), 'utf8')));
    } catch {
      return [];
    }
  }

  async fetch(address: string): Promise<string[]> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const { response } = await fetchAddress(address, { reachesLan: this.reachesLan(), signal });
    const body = guardedBody(response, LIMITS.feedBytes, undefined, 'it').pipeThrough(new TransformStream(), {
      signal,
    });
    const bytes = new Uint8Array(await new Response(body).arrayBuffer());
    const items = (await import('../../core/stream/feed')).readFeed(bytes);
    const [file, text] = [this.fileOf(address), JSON.stringify(items)];
    // A full disk is told of by those that cannot do without it.
    if (text !== JSON.stringify(await this.kept(address)))
      await makeFolder(dirname(file))
        .then(() => writeAtomically(file, text))
        .catch(() => undefined);
    return items;
  }

  private fileOf(address: string): string {
    return join(
      this.dataDir,
      'cache',
      'feeds-v1',
      `${createHash('sha1').update(address).digest('hex')}.json`,
    );
  }
}
