import { open, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { RevisionFile } from '../../core/content/revision';
import { quote } from '../../core/problem';
import { hashOf, type BytePace } from '../store/file-tree';
import { NotThere } from '../streams/fetch-address';
import { makeFolder } from '../system/make-folder';
import { renamePatiently } from '../system/rename';
import { writeAt } from '../system/write-at';
import { TooLong, type ContentSource } from './content-source';
import { ContentFault, filePath } from './signed-revision';

/** Left to the system, so much would be written at once that a playing film had to wait for the disk. */
const SYNC_EVERY_BYTES = 32 * 1024 * 1024;

/** The server has other bytes than were signed. */
export class Altered extends ContentFault {
  constructor(readonly file: RevisionFile) {
    super(
      'content-altered',
      `the server's copy of ${quote(file.path)} is not what was published. Publish again, and upload the whole folder`,
    );
  }
}

export interface Transfer {
  source: ContentSource;
  signal: AbortSignal;
  /** Hears of the bytes that are fetched, and of those that are read back. */
  pace: BytePace;
  /** Hears how much of the file is there. */
  reached(bytes: number): void;
}

const sizeOf = async (path: string): Promise<number | undefined> =>
  (await stat(path).catch(() => undefined))?.size;

/** Files on their way into the player. One gets the name of its hash only once it has been read back with that. */
export class Downloads {
  constructor(private readonly folder: string) {}

  pathOf({ sha256 }: RevisionFile): string {
    return join(this.folder, sha256);
  }

  /** How much of it is still to come. */
  async lacks(file: RevisionFile): Promise<number> {
    const path = this.pathOf(file);
    return Math.max(0, file.bytes - ((await sizeOf(path)) ?? (await sizeOf(`${path}.part`)) ?? 0));
  }

  /** It goes on from where an earlier try broke off. */
  async fetch(file: RevisionFile, transfer: Transfer): Promise<void> {
    const path = this.pathOf(file);
    if ((await sizeOf(path)) === file.bytes) return;
    await makeFolder(this.folder);
    const part = `${path}.part`;
    const had = (await sizeOf(part)) ?? 0;
    const hasFitted = await this.fill(part, file, had, transfer);
    if (hasFitted && (await hashOf(part, transfer.pace)) === file.sha256) await renamePatiently(part, path);
    else {
      await rm(part, { force: true });
      // A power cut may have spoilt what was there.
      if (!had) throw new Altered(file);
      await this.fetch(file, transfer);
    }
  }

  async keepOnly(files: RevisionFile[]): Promise<void> {
    const wanted = new Set(files.map(({ sha256 }) => sha256));
    for (const name of await readdir(this.folder).catch(() => []))
      if (!wanted.has(name.replace('.part', ''))) await rm(join(this.folder, name), { force: true });
  }

  /** Gives false if the server has sent too much. */
  private async fill(part: string, file: RevisionFile, had: number, transfer: Transfer): Promise<boolean> {
    const handle = await open(part, had ? 'r+' : 'w');
    try {
      const opened =
        had < file.bytes && (await transfer.source.open(filePath(file), had, file.bytes, transfer.signal));
      let [position, synced] = opened ? [opened.start, opened.start] : [had, had];
      for await (const block of opened ? opened.blocks : []) {
        await writeAt(handle, position, block);
        transfer.reached((position += block.length));
        if (position - synced > SYNC_EVERY_BYTES) await handle.datasync().then(() => (synced = position));
        await transfer.pace(block.length);
      }
      await handle.sync();
      return true;
    } catch (thrown) {
      if (thrown instanceof TooLong) return false;
      if (!(thrown instanceof NotThere)) throw thrown;
      const fix = 'An upload may still be going on';
      throw new ContentFault(
        'content-incomplete',
        `${quote(file.path)} is missing: ${thrown.message}. ${fix}`,
      );
    } finally {
      await handle.close();
    }
  }
}
