import { mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from './system-errors';

/**
 * Like a recursive `mkdir`, which however reports a read-only disk as "no such file", and on Windows refuses the
 * root of a drive.
 */
export async function makeFolder(folder: string, mode?: number): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode });
  } catch (thrown) {
    if ((await stat(folder).catch(() => undefined))?.isDirectory()) return;
    if (errorCode(thrown) !== 'ENOENT' || dirname(folder) === folder) throw thrown;
    await makeFolder(dirname(folder));
    await mkdir(folder, { mode });
  }
}
