import { BACKGROUND_DISK } from './disk';

export interface OpenFile {
  size: number;
  modifiedMs: number;
  /** Gives fewer bytes than asked for at the end of the file. */
  read(position: number, length: number): Promise<Buffer>;
}

/** Nearly every header lies in this much, so it is read once and kept. */
const HEAD_BYTES = 16 * 1024;

export async function withFile<T>(
  path: string,
  use: (file: OpenFile) => Promise<T>,
  disk = BACKGROUND_DISK,
): Promise<T> {
  const handle = await disk.open(path);
  try {
    const { size, mtimeMs } = await handle.stat();
    const read: OpenFile['read'] = async (position, length) => {
      const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
      let done = 0;
      // FUSE and network disks may give less than was asked for.
      while (done < buffer.length) {
        const { bytesRead } = await handle.read(buffer, done, buffer.length - done, position + done);
        if (!bytesRead) break;
        done += bytesRead;
      }
      return buffer.subarray(0, done);
    };
    let head: Promise<Buffer> | undefined;
    return await use({
      size,
      modifiedMs: mtimeMs,
      async read(position, length) {
        if (Math.min(position + length, size) > HEAD_BYTES) return read(position, length);
        return (await (head ??= read(0, HEAD_BYTES))).subarray(position, position + length);
      },
    });
  } finally {
    await handle.close();
  }
}

export const readTail = (file: OpenFile, length: number): Promise<Buffer> =>
  file.read(Math.max(0, file.size - length), length);
