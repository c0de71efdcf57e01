import type { Dirent } from 'node:fs';
import { mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { Entry, Volume } from '../../core/card/card-files';
import { BACKGROUND_DISK } from '../disk';
import { plainCause } from '../system-errors';
import { writeAtomically } from '../write-atomically';

export class OutsideCard extends Error {}

function inPlainWords(thrown: unknown): never {
  throw new Error(plainCause(thrown));
}

const kindOf = (entry: Pick<Dirent, 'isFile' | 'isDirectory'>): Entry['kind'] =>
  entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';

/** A card in a folder of this machine. It follows no link out of the folder. */
export class DiskVolume implements Volume {
  private realRoot: string | undefined;

  constructor(
    private readonly root: string,
    readonly disk = BACKGROUND_DISK,
  ) {}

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

  read(file: string): Promise<Uint8Array> {
    return this.locate(file)
      .then((path) => readFile(path))
      .catch(inPlainWords);
  }

  /** Makes the folders on the way. A link in the file's place is replaced, not followed. */
  async write(file: string, text: string): Promise<void> {
    const parts = file.split('/');
    let folder = await this.locate('');
    for (const [index, name] of parts.slice(0, -1).entries()) {
      await mkdir(join(folder, name), { recursive: true });
      folder = await this.locate(parts.slice(0, index + 1).join('/'));
    }
    await writeAtomically(join(folder, parts.at(-1) ?? ''), text);
  }

  private async kindOfLink(path: string): Promise<Entry['kind']> {
    try {
      return kindOf(await stat(await this.locate(path)));
    } catch (thrown) {
      return thrown instanceof OutsideCard ? 'outside' : 'other';
    }
  }
}
