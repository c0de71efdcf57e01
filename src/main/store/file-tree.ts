import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { quote } from '../../core/problem';
import { plainCause } from '../system/system-errors';
import { syncFolder } from '../system/write-atomically';

/** `path` has forward slashes. */
export const listedFile = z.object({ path: z.string(), bytes: z.number(), sha256: z.string() });
export type ListedFile = z.infer<typeof listedFile>;

const BLOCK_BYTES = 1024 * 1024;

export const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export const blocksOf = (path: string): AsyncIterable<Buffer> =>
  createReadStream(path, { highWaterMark: BLOCK_BYTES });

/** Hears of each block, and may hold the work back or throw to end it. */
export type BytePace = (bytes: number) => void | Promise<void>;

/** Writes new files into a new folder so that they outlast a power cut. */
export class TreeWriter {
  private readonly folders = new Set<string>();

  constructor(private readonly root: string) {}

  async write(
    path: string,
    blocks: AsyncIterable<Uint8Array> | Uint8Array[],
    pace?: BytePace,
  ): Promise<ListedFile> {
    await this.makeFolder(dirname(path));
    const file = await open(join(this.root, path), 'wx');
    const hash = createHash('sha256');
    let bytes = 0;
    try {
      for await (const block of blocks) {
        await file.writeFile(block);
        hash.update(block);
        bytes += block.length;
        await pace?.(block.length);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    return { path, bytes, sha256: hash.digest('hex') };
  }

  async makeFolder(folder: string): Promise<void> {
    if (this.folders.has(folder)) return;
    await mkdir(join(this.root, folder), { recursive: true });
    for (let above = folder; !this.folders.has(above); above = dirname(above)) this.folders.add(above);
  }

  async finish(): Promise<void> {
    for (const folder of this.folders) await syncFolder(join(this.root, folder));
  }
}

export async function hashOf(path: string, pace?: BytePace): Promise<string> {
  const hash = createHash('sha256');
  for await (const block of blocksOf(path)) {
    hash.update(block);
    await pace?.(block.length);
  }
  return hash.digest('hex');
}

/** Says of the first file that is not as listed what is wrong with it. */
export async function findDamage(
  root: string,
  files: ListedFile[],
  { sizesOnly = false, pace }: { sizesOnly?: boolean; pace?: BytePace } = {},
): Promise<string | undefined> {
  for (const file of files) {
    const path = join(root, file.path);
    try {
      const isWhole =
        (await stat(path)).size === file.bytes && (sizesOnly || (await hashOf(path, pace)) === file.sha256);
      if (!isWhole) return `${quote(file.path)} is not as it was written`;
    } catch (thrown) {
      return `${quote(file.path)} cannot be read: ${plainCause(thrown)}`;
    }
  }
  return undefined;
}
