import { constants, type Dirent } from 'node:fs';
import { access, copyFile, lstat, mkdir, open, readdir, readFile, rm, stat, statfs } from 'node:fs/promises';
import { basename, isAbsolute, join, relative, sep } from 'node:path';
import {
  parentOf,
  type ByteRange,
  type Entry,
  type Space,
  type WritableVolume,
} from '../../core/card/card-files';
import { BACKGROUND_DISK } from '../system/disk';
import { withFile } from '../system/open-file';
import { renamePatiently } from '../system/rename';
import { errorCode, plainCause } from '../system/system-errors';
import { writeAt } from '../system/write-at';
import { replaceAtomically, writeAtomically } from '../system/write-atomically';

export class OutsideCard extends Error {}
export class ReadOnlyVolume extends Error {}

const MOST_NOTED_CHANGES = 10_000;
/** By the numbers that Linux gives them. */
const FILE_SYSTEMS: Partial<Record<number, string>> = {
  0x4d44: 'fat32',
  0x2011bab0: 'exfat',
  0x7366746e: 'ntfs',
  0xef53: 'ext4',
};
const LARGEST_GAP = 16 * 1024 * 1024;

function inPlainWords(thrown: unknown): never {
  throw errorCode(thrown) === 'EROFS'
    ? new ReadOnlyVolume(plainCause(thrown))
    : new Error(plainCause(thrown));
}

const kindOf = (entry: Pick<Dirent, 'isFile' | 'isDirectory'>): Entry['kind'] =>
  entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';

/** A card in a folder of this machine. It follows no link out of the folder. */
export class DiskVolume implements WritableVolume {
  private realRoot: string | undefined;
  private readonly changes = new Map<string, number>();
  private changeCount = 0;

  constructor(
    private readonly root: string,
    readonly disk = BACKGROUND_DISK,
  ) {}

  /** Changes whenever this volume changes the file. Its size and time need not: FAT keeps times to 2 s. */
  editionOf(file: string): number {
    return this.changes.get(file) ?? 0;
  }

  /** The real path of something on the card. Throws `OutsideCard` if a link leads elsewhere. */
  async locate(path: string): Promise<string> {
    const root = (this.realRoot ??= await this.disk.realpath(this.root));
    const target = await this.disk.realpath(join(root, path));
    const inside = relative(root, target);
    if (inside.split(sep)[0] === '..' || isAbsolute(inside))
      throw new OutsideCard('it leads outside the card');
    return target;
  }

  async list(folder: string): Promise<Entry[]> {
    const entries = await this.locate(folder)
      .then((path) => readdir(path, { withFileTypes: true }))
      .catch(inPlainWords);
    const listed: Entry[] = [];
    for (const entry of entries) {
      const kind = entry.isSymbolicLink() ? await this.kindOfLink(join(folder, entry.name)) : kindOf(entry);
      listed.push({ name: entry.name, kind });
    }
    return listed;
  }

  size(file: string): Promise<number> {
    return this.locate(file)
      .then(async (path) => (await stat(path)).size)
      .catch(inPlainWords);
  }

  read(file: string, range?: ByteRange): Promise<Uint8Array> {
    return this.locate(file)
      .then((path) =>
        range ? withFile(path, (opened) => opened.read(range.start, range.length)) : readFile(path),
      )
      .catch(inPlainWords);
  }

  async space(): Promise<Space> {
    const { blocks, bavail, bsize, type } = await statfs(this.root);
    const isReadOnly = await access(this.root, constants.W_OK).then(
      () => false,
      () => true,
    );
    return {
      bytes: blocks * bsize,
      freeBytes: bavail * bsize,
      blockBytes: bsize,
      fileSystem: FILE_SYSTEMS[type] ?? '',
      isReadOnly,
    };
  }

  /** Makes the folders on the way. A link in the file's place is replaced, not followed. */
  async write(file: string, text: string | Uint8Array): Promise<void> {
    const parts = file.split('/');
    let folder = await this.locate('');
    for (const [index, name] of parts.slice(0, -1).entries()) {
      await mkdir(join(folder, name), { recursive: true });
      folder = await this.locate(parts.slice(0, index + 1).join('/'));
    }
    await writeAtomically(join(folder, parts.at(-1) ?? ''), text).catch(inPlainWords);
    this.noteChange(file);
  }

  writeAt(file: string, at: number | 'end', bytes: Uint8Array): Promise<void> {
    return this.changing(file, async (place) => {
      const path = (await lstat(place).catch(() => undefined)) ? await this.locate(file) : place;
      const handle = await open(path, constants.O_WRONLY | constants.O_CREAT);
      try {
        const { size } = await handle.stat();
        // Any gap would have to be written too, and FAT has no holes.
        if (at !== 'end' && at > size + LARGEST_GAP) throw new Error('that place is far past its end');
        await writeAt(handle, at === 'end' ? size : at, bytes);
        await handle.datasync();
      } finally {
        await handle.close();
      }
    });
  }

  remove(path: string): Promise<void> {
    return this.changing(path, (place) => rm(place, { recursive: true }));
  }

  makeFolder(folder: string): Promise<void> {
    return this.changing(folder, (place) => mkdir(place));
  }

  copy(from: string, to: string): Promise<void> {
    return this.changing(to, async (place) => {
      const source = await this.locate(from);
      await replaceAtomically(place, (draft) => copyFile(source, draft, constants.COPYFILE_EXCL));
    });
  }

  move(from: string, to: string): Promise<void> {
    return this.changing(from, (source) => this.changing(to, (place) => renamePatiently(source, place)));
  }

  /** `change` is given the path itself, which may be a link, in its real folder. */
  private changing(path: string, change: (place: string) => Promise<void>): Promise<void> {
    return this.locate(parentOf(path))
      .then((folder) => change(join(folder, basename(path))))
      .catch(inPlainWords)
      .finally(() => this.noteChange(path));
  }

  private noteChange(file: string): void {
    if (this.changes.size >= MOST_NOTED_CHANGES) this.changes.clear();
    this.changes.set(file, ++this.changeCount);
  }

  private async kindOfLink(path: string): Promise<Entry['kind']> {
    try {
      return kindOf(await stat(await this.locate(path)));
    } catch (thrown) {
      return thrown instanceof OutsideCard ? 'outside' : 'other';
    }
  }
}
