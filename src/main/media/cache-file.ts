import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import type { ServedFile } from '../system/body';

// A file in the cache is its content, a checksum for each block of that, and the content's length. Each block is
// checked as it is served, so a damaged file is never taken for a source that will not play.

const BLOCK_BYTES = 256 * 1024;
const SUM_BYTES = 8;
const LENGTH_BYTES = 6;

class DamagedInCache extends Error {
  constructor() {
    super('its copy in the cache was damaged');
  }
}

/** Follows content as it is written, and gives what is to come after it. */
export class BlockSums {
  private readonly sums: Buffer[] = [];
  private hash = createHash('sha1');
  private length = 0;

  add(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + BLOCK_BYTES - (this.length % BLOCK_BYTES));
      this.hash.update(piece);
      at += piece.length;
      this.length += piece.length;
      if (this.length % BLOCK_BYTES === 0) this.endBlock();
    }
  }

  ending(): Buffer {
    if (this.length % BLOCK_BYTES) this.endBlock();
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUIntBE(this.length, 0, LENGTH_BYTES);
    return Buffer.concat([...this.sums, length]);
  }

  private endBlock(): void {
    this.sums.push(this.hash.digest().subarray(0, SUM_BYTES));
    this.hash = createHash('sha1');
  }
}

async function readExactly(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(length);
  for (let done = 0; done < length;) {
    const { bytesRead } = await file.read(buffer, done, length - done, position + done);
    if (!bytesRead) throw new DamagedInCache();
    done += bytesRead;
  }
  return buffer;
}

async function readEnding(file: FileHandle): Promise<{ size: number; sums: Buffer }> {
  const lengthAt = (await file.stat()).size - LENGTH_BYTES;
  if (lengthAt <= 0) throw new DamagedInCache();
  const size = (await readExactly(file, lengthAt, LENGTH_BYTES)).readUIntBE(0, LENGTH_BYTES);
  if (size + Math.ceil(size / BLOCK_BYTES) * SUM_BYTES !== lengthAt) throw new DamagedInCache();
  return { size, sums: await readExactly(file, size, lengthAt - size) };
}

/** Its ending and first block are checked at once. If these or a later block are damaged, `discard` is awaited first. */
export async function openCacheFile(path: string, discard: () => Promise<void>): Promise<ServedFile> {
  const file = await open(path);
  let isClosed = false;
  const close = (): Promise<void> => {
    isClosed = true;
    return file.close();
  };
  const giveUp = async (thrown: unknown): Promise<never> => {
    if (isClosed) throw thrown;
    await close();
    await discard();
    throw new DamagedInCache();
  };
  const { size, sums } = await readEnding(file).catch(giveUp);
  let last: { index: number; bytes: Buffer } | undefined;
  const readBlock = async (index: number): Promise<Buffer> => {
    if (last?.index === index) return last.bytes;
    const start = index * BLOCK_BYTES;
    const bytes = await readExactly(file, start, Math.min(BLOCK_BYTES, size - start));
    const sum = createHash('sha1').update(bytes).digest().subarray(0, SUM_BYTES);
    if (!sum.equals(sums.subarray(index * SUM_BYTES, (index + 1) * SUM_BYTES))) throw new DamagedInCache();
    last = { index, bytes };
    return bytes;
  };
  const read = async (position: number): Promise<Buffer> =>
    (await readBlock(Math.floor(position / BLOCK_BYTES)).catch(giveUp)).subarray(position % BLOCK_BYTES);
  await read(0);
  return { size, read, close };
}
