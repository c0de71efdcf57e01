import { existsSync, statSync } from 'node:fs';
import { readFile, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { kindByName } from '../../core/card/names';
import { bytesOf } from '../../core/content/revision';
import { describeSize } from '../../core/size';
import type { DiskVolume } from '../drives/disk-volume';
import { blocksOf, findDamage, listedFile, TreeWriter, type BytePace } from '../store/file-tree';
import { VersionedFolders } from '../store/versioned-folders';
import { freeBytesIn } from '../system/free-space';
import { makeFolder } from '../system/make-folder';
import { areSameFiles, cannotRead, contentsOf, type StickContents } from './stick-contents';

const VERSION = 1;
const MANIFEST = 'manifest.json';
const CARD = 'card';
/** Beside a card that may have changed its own files. */
const WRITES_MARK = 'writes';
const TIME_GRAIN_MS = 2000;
/** Left free on the disk. */
export const RESERVE_BYTES = 128 * 1024 * 1024;

const manifestSchema = z.object({
  version: z.literal(VERSION),
  name: z.string(),
  files: z.array(z.extend(listedFile, { modifiedMs: z.number() })),
});
type Manifest = z.infer<typeof manifestSchema>;

export interface Kept {
  number: number;
  root: string;
  /** Undefined if it cannot be read. */
  manifest: Manifest | undefined;
}

/** The stick was still being written to. */
export class StickChanged extends Error {}

/** The copies of sticks in the data folder: the one that plays, and the one before it. */
export class KeptStore {
  readonly folders: VersionedFolders;

  constructor(dataDir: string) {
    this.folders = new VersionedFolders(join(dataDir, 'kept-v1'));
  }

  /** Newest first. */
  list(): Promise<Kept[]> {
    return Promise.all(
      this.folders.numbers().map(async (number) => {
        const folder = this.folders.path(number);
        const manifest = await readFile(join(folder, MANIFEST), 'utf8')
          .then((text) => manifestSchema.parse(JSON.parse(text)))
          .catch(() => undefined);
        return { number, root: join(folder, CARD), manifest };
      }),
    );
  }

  /** A file that has gone is no damage, as a script or the shell may delete it. Nor is one that they have written. */
  async damageTo(
    { number, root, manifest }: Kept,
    how: Parameters<typeof findDamage>[2],
  ): Promise<string | undefined> {
    if (!manifest) return `its ${MANIFEST} cannot be read`;
    if (!existsSync(root)) return 'its folder is not there';
    const folder = this.folders.path(number);
    const writes = existsSync(join(folder, WRITES_MARK));
    const keptAtMs = statSync(join(folder, MANIFEST), { throwIfNoEntry: false })?.ctimeMs ?? 0;
    const fixed: Manifest['files'] = [];
    for (const file of manifest.files) {
      const found = await stat(join(root, file.path)).catch(() => undefined);
      // A failing disk changes no time. A file that was moved here has only a new ctime, and a clock may have been set back.
      const isRewritten =
        found && (found.ctimeMs > keptAtMs || Math.abs(found.mtimeMs - file.modifiedMs) > TIME_GRAIN_MS);
      if (found && (!writes || (kindByName(file.path) && !isRewritten))) fixed.push(file);
    }
    return findDamage(root, fixed, how);
  }

  async markAsWriting({ number }: Kept): Promise<void> {
    await writeFile(join(this.folders.path(number), WRITES_MARK), '').catch(() => undefined);
  }

  /** Each byte is paced twice: as it is copied, and as it is read back. Nothing changes unless all of it is whole. */
  async keep(name: string, volume: DiskVolume, contents: StickContents, pace: BytePace): Promise<void> {
    const [current] = this.folders.numbers();
    await this.makeRoom(contents, current);
    const number = await this.folders.add(async (draft) => {
      const root = join(draft, CARD);
      const writer = new TreeWriter(root);
      const files: Manifest['files'] = [];
      for (const folder of ['.', ...contents.folders]) await writer.makeFolder(folder);
      for (const { path, modifiedMs } of contents.files) {
        files.push({ ...(await writer.write(path, readFrom(volume, path), pace)), modifiedMs });
        // The cache knows a long file by its time too.
        await utimes(join(root, path), new Date(), new Date(modifiedMs));
      }
      await writer.finish();
      const damage = await findDamage(root, files, { pace });
      if (damage) throw new Error(damage);
      if (!areSameFiles(files, (await contentsOf(volume)).files))
        throw new StickChanged('it changed while it was copied');
      const top = new TreeWriter(draft);
      await top.write(MANIFEST, [Buffer.from(JSON.stringify({ version: VERSION, name, files }))]);
      await top.finish();
    });
    await this.folders.keepOnly(number, current).catch(() => undefined);
  }

  /** The copy before the current one would go afterwards anyway. It goes first only if that is enough. */
  private async makeRoom({ files }: StickContents, current: number | undefined): Promise<void> {
    await makeFolder(this.folders.folder);
    await this.folders.sweep();
    const short = bytesOf(files) + RESERVE_BYTES - (await freeBytesIn(this.folders.folder));
    if (short <= 0) return;
    const spare = bytesOf((await this.list()).slice(1).flatMap(({ manifest }) => manifest?.files ?? []));
    if (spare < short) throw new Error(`the player's disk lacks ${describeSize(short - spare)} for it`);
    await this.folders.keepOnly(current);
  }
}

async function* readFrom(volume: DiskVolume, path: string): AsyncGenerator<Buffer> {
  try {
    yield* blocksOf(await volume.locate(path));
  } catch (thrown) {
    cannotRead(path)(thrown);
  }
}
