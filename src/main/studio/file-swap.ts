import { randomUUID } from 'node:crypto';
import {
  chmod,
  copyFile,
  lstat,
  mkdtemp,
  open,
  readFile,
  rm,
  rmdir,
  stat,
  utimes,
  writeFile,
} from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { parentOf } from '../../core/card/card-files';
import { LIMITS } from '../../core/limits';
import { quote } from '../../core/problem';
import { refuse } from '../../core/studio/steps';
import type { DiskVolume } from '../drives/disk-volume';
import { sha256 } from '../store/file-tree';
import { renamePatiently } from '../system/rename';
import { errorCode } from '../system/system-errors';
import { replaceAtomically } from '../system/write-atomically';

/** What a file holds: these bytes, or those of the file at this path. Null for no file. */
export type Version = Uint8Array | { path: string } | null;

export const CHANGED = 'another program has changed it meanwhile';
const HELD = 'another program has it open. Close it there, and try again';

/** Windows refuses to open what Excel holds. Elsewhere a program leaves a file beside it, or takes a lock. */
async function refuseIfHeld(path: string): Promise<void> {
  const { ino, dev, mode } = await stat(path);
  if (!(mode & 0o222)) refuse('it is read-only');
  for (const name of [`.~lock.${basename(path)}#`, `~$${basename(path)}`])
    if (await lstat(join(dirname(path), name)).catch(() => undefined))
      refuse(`${HELD}. If none has, delete ${quote(name)} beside it`);
  const minor = ((dev & 0xff) | ((dev >>> 12) & 0xfff00)).toString(16).padStart(2, '0');
  if ((await readFile('/proc/locks', 'utf8').catch(() => '')).includes(`:${minor}:${ino} `)) refuse(HELD);
  const file = await open(path, 'r+').catch((thrown: unknown) => {
    throw errorCode(thrown) === 'EBUSY' ? new Error(HELD) : thrown;
  });
  await file.close();
}

/** Also from one disk to another. It keeps its time, which is part of a large file's stamp. */
async function moveFile(from: string, to: string): Promise<void> {
  await renamePatiently(from, to).catch(async (thrown: unknown) => {
    if (errorCode(thrown) !== 'EXDEV') throw thrown;
    const { atime, mtime } = await stat(from);
    await copyFile(from, to);
    await utimes(to, atime, mtime);
    await rm(from);
  });
}

/** Puts one version of a card's file in the place of another. Large ones wait in a folder of their own, until `close`. */
export class FileSwap {
  private waiting: Promise<string> | undefined;
  /** Those that it has made, and so may take away again. */
  private readonly folders = new Set<string>();

  constructor(private readonly volume: DiskVolume) {}

  /** Throws if it is not as that stamp says, or cannot be written. */
  async check(file: string, stamp: string | null): Promise<void> {
    if ((await this.stampOf(file)) !== stamp)
      refuse(stamp ? CHANGED : 'a file of that name is there already');
    if (stamp) await refuseIfHeld(await this.volume.locate(file));
  }

  /** Null if it is not there. */
  async stampOf(file: string): Promise<string | null> {
    const path = await this.volume.locate(file).catch((thrown: unknown) => {
      if (errorCode(thrown) !== 'ENOENT') throw thrown;
    });
    if (!path) return null;
    const { size, mtimeMs } = await stat(path);
    return size > LIMITS.tableBytes ? `${size} ${Math.round(mtimeMs / 2000)}` : sha256(await readFile(path));
  }

  /** Gives the version that was there. */
  async swap(file: string, next: Version, isLarge: boolean): Promise<Version> {
    const found = await this.volume.locate(file).catch(() => undefined);
    const path = found ?? join(await this.folderFor(file), basename(file));
    const waiting = found && isLarge ? { path: join(await this.waitingFolder(), randomUUID()) } : undefined;
    const old = waiting ?? (found ? await readFile(found) : null);
    if (!next) {
      await (waiting ? moveFile(path, waiting.path) : rm(path));
      await this.tidy(parentOf(file));
      return old;
    }
    await replaceAtomically(path, async (draft) => {
      await ('path' in next ? moveFile(next.path, draft) : writeFile(draft, next, { flag: 'wx' }));
      // FAT has no such thing.
      if (found) await chmod(draft, (await stat(found)).mode).catch(() => undefined);
      if (!waiting) return;
      await moveFile(path, waiting.path).catch(async (thrown: unknown) => {
        // The draft is about to be removed, and may be the only copy of the user's earlier file.
        if ('path' in next) await moveFile(draft, next.path);
        throw thrown;
      });
    });
    return old;
  }

  async close(): Promise<void> {
    if (this.waiting) await rm(await this.waiting, { recursive: true, force: true });
  }

  private waitingFolder(): Promise<string> {
    return (this.waiting ??= mkdtemp(join(tmpdir(), 'vitrine-undo-')));
  }

  private async folderFor(file: string): Promise<string> {
    const folder = parentOf(file);
    return this.volume.locate(folder).catch(async (thrown: unknown) => {
      if (!folder || errorCode(thrown) !== 'ENOENT') throw thrown;
      await this.folderFor(folder);
      await this.volume.makeFolder(folder);
      this.folders.add(folder);
      return this.volume.locate(folder);
    });
  }

  private async tidy(folder: string): Promise<void> {
    for (let at = folder; this.folders.has(at); at = parentOf(at))
      await this.volume
        .locate(at)
        .then((path) => rmdir(path))
        .catch(() => undefined);
  }
}
