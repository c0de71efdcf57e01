import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { copyFile, link, rm, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { bytesOf, isBadOnWindows, leavesCard } from '../../core/content/revision';
import { quote } from '../../core/problem';
import { describeSize } from '../../core/size';
import { findUnchanged } from '../content/publish';
import type { WebFolder } from '../content/web-folder';
import { RESERVE_BYTES } from '../keep/kept-store';
import { MOST_FILES, type StickFile } from '../keep/stick-contents';
import { freeBytesIn } from '../system/free-space';
import { makeFolder } from '../system/make-folder';

/** A card on its way from a browser into a folder of its own. Large files that the channel has are not sent again. */
export class Upload {
  readonly id = randomUUID();
  readonly root: string;
  /** The places in `files` of those that are still to come. */
  readonly needed = new Set<number>();

  constructor(
    uploads: string,
    private readonly files: StickFile[],
  ) {
    this.root = join(uploads, this.id);
  }

  async begin(folder: WebFolder): Promise<void> {
    const { files, root } = this;
    if (!files.length || files.length > MOST_FILES)
      throw new Error(`A card has from 1 to ${MOST_FILES} files.`);
    const bad = files.find(
      ({ path }) => leavesCard(path) || (process.platform === 'win32' && isBadOnWindows(path)),
    );
    if (bad) throw new Error(`A card cannot have a file named ${quote(bad.path)}.`);
    if (new Set(files.map(({ path }) => path)).size < files.length)
      throw new Error('Two of the files have the same name.');
    await makeFolder(root);
    const unchanged = await findUnchanged(folder, files);
    // Each new file is here twice for a moment.
    const short =
      2 * bytesOf(files.filter(({ path }) => !unchanged.has(path))) +
      RESERVE_BYTES -
      (await freeBytesIn(root));
    if (short > 0) throw new Error(`The fleet's disk lacks ${describeSize(short)} for this card.`);
    for (const [at, file] of files.entries()) {
      const known = unchanged.get(file.path);
      if (!known) this.needed.add(at);
      else
        await this.place(file, (to) =>
          link(folder.pathOf(known), to).catch(() => copyFile(folder.pathOf(known), to)),
        );
    }
  }

  async receive(at: number, body: AsyncIterable<Buffer>): Promise<void> {
    const file = this.needed.has(at) ? this.files[at] : undefined;
    if (!file) throw new Error('That file was not asked for.');
    async function* exactly({ path, bytes }: StickFile): AsyncGenerator<Buffer> {
      let left = bytes;
      for await (const block of body)
        if ((left -= block.length) >= 0) yield block;
        else break;
      if (left) throw new Error(`${quote(path)} has changed since it was chosen.`);
    }
    await this.place(file, (to) => pipeline(exactly(file), createWriteStream(to)));
    this.needed.delete(at);
  }

  discard(): Promise<void> {
    return rm(this.root, { recursive: true, force: true });
  }

  private async place({ path, modifiedMs }: StickFile, write: (to: string) => Promise<void>): Promise<void> {
    const to = join(this.root, path);
    await makeFolder(dirname(to));
    await write(to);
    await utimes(to, new Date(), new Date(modifiedMs));
  }
}
