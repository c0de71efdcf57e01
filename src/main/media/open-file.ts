import { open } from 'node:fs/promises';

export interface OpenFile {
  size: number;
  modifiedMs: number;
  /** Gives fewer bytes than asked for at the end of the file. */
  read(position: number, length: number): Promise<Buffer>;
}

export async function withFile<T>(path: string, use: (file: OpenFile) => Promise<T>): Promise<T> {
  const handle = await open(path);
  try {
    const { size, mtimeMs } = await handle.stat();
    return await use({
      size,
      modifiedMs: mtimeMs,
      async read(position, length) {
        const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
        return buffer.subarray(0, (await handle.read(buffer, 0, buffer.length, position)).bytesRead);
      },
    });
  } finally {
    await handle.close();
  }
}

export const readTail = (file: OpenFile, length: number): Promise<Buffer> =>
  file.read(Math.max(0, file.size - length), length);
