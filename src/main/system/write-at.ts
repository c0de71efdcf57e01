import type { FileHandle } from 'node:fs/promises';

/**
 * Writes all of `bytes`, though the system may take only some at a time. The position is always given: on Windows,
 * a read at a position moves the file's own pointer, so a write "at the end" would land inside the file.
 */
export async function writeAt(
  file: Pick<FileHandle, 'write'>,
  position: number,
  bytes: Uint8Array,
): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const { bytesWritten } = await file.write(bytes, done, bytes.length - done, position + done);
    if (!bytesWritten) throw new Error('the disk takes no more');
    done += bytesWritten;
  }
}
