import { open, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { renamePatiently } from './rename';

async function sync(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

export const syncFile = (path: string): Promise<void> => sync(path, 'r+');

/** Windows, and some file systems, cannot. */
export const syncFolder = (path: string): Promise<void> => sync(path, 'r').catch(() => undefined);

export const writeAtomically = (path: string, text: string | Uint8Array): Promise<void> =>
  replaceAtomically(path, (draft) => writeFile(draft, text, { flag: 'wx' }));

/** After a power cut at any moment, the file is whole: the old one or the new. One writer at a time. */
export async function replaceAtomically(path: string, make: (draft: string) => Promise<void>): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.draft`);
  try {
    // Removed first, and then made exclusively, so that a link of this name is never followed.
    await rm(draft, { force: true });
    await make(draft);
    await syncFile(draft);
    await renamePatiently(draft, path);
  } catch (thrown) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw thrown;
  }
  await syncFolder(dirname(path));
}
