import { constants, existsSync } from 'node:fs';
import { copyFile, link, readFile, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import type { RevisionFile } from '../../core/content/revision';
import { findDamage, TreeWriter, type BytePace } from '../store/file-tree';
import { VersionedFolders } from '../store/versioned-folders';
import { syncFile } from '../system/write-atomically';
import { Downloads } from './downloads';
import { MANIFEST, readRevision, type SignedRevision } from './signed-revision';

const VERSION = 1;
const CARD = 'card';
const RECORD = 'record.json';

/** `started`: it has played, and does so whatever the clock says. `writes`: it may have changed its own files. */
type Mark = 'started' | 'writes';

const recordSchema = z.object({
  version: z.literal(VERSION),
  /** Stands for the address and key. Revisions rise only within one source. */
  source: z.string(),
  /** Of each file as it was stored, in the manifest's order. */
  times: z.array(z.number()),
});

export interface StoredRevision extends z.infer<typeof recordSchema> {
  number: number;
  root: string;
  manifest: SignedRevision;
  hasStarted: boolean;
}

/** The published cards in the data folder. A file that two of them have is stored once, under two names. */
export class ContentStore {
  readonly folders: VersionedFolders;
  readonly downloads: Downloads;
  /** The hashes of files that the disk has spoilt. */
  private readonly spoilt = new Set<string>();

  constructor(dataDir: string) {
    this.folders = new VersionedFolders(join(dataDir, 'content-v1'));
    this.downloads = new Downloads(join(this.folders.folder, 'downloads'));
  }

  /** Newest first. One that cannot be read is left out, and so is fetched again. */
  async list(): Promise<StoredRevision[]> {
    const all = await Promise.all(this.folders.numbers().map((number) => this.read(number).catch(() => [])));
    return all.flat();
  }

  async mark({ number }: StoredRevision, mark: Mark): Promise<void> {
    await writeFile(join(this.folders.path(number), mark), '').catch(() => undefined);
  }

  /** Says what is wrong with the first file that is not as it was published. */
  async damageTo({ number, root, manifest }: StoredRevision, pace: BytePace): Promise<string | undefined> {
    let first: string | undefined;
    for (const file of manifest.files) {
      const damage = await findDamage(root, [file], { pace });
      await pace(0);
      if (existsSync(join(this.folders.path(number), 'writes'))) return undefined;
      if (damage) this.spoilt.add(file.sha256);
      first ??= damage;
    }
    return first;
  }

  /** For each of these files that is here already, the place to take it from. */
  async findStored(files: RevisionFile[], stored: StoredRevision[]): Promise<Map<RevisionFile, string>> {
    const known = new Map<string, { root: string; file: RevisionFile; time: number | undefined }>();
    for (const { root, manifest, times } of [...stored].reverse())
      for (const [at, file] of manifest.files.entries())
        for (const key of [file.sha256, file.sha256 + file.path])
          known.set(key, { root, file, time: times[at] });
    const found = new Map<RevisionFile, string>();
    for (const wanted of files) {
      const one = known.get(wanted.sha256 + wanted.path) ?? known.get(wanted.sha256);
      if (!one || this.spoilt.has(wanted.sha256)) continue;
      const path = join(one.root, one.file.path);
      const now = await stat(path).catch(() => undefined);
      const isUntouched = now?.size === wanted.bytes && now.mtimeMs === one.time;
      if (isUntouched || !(await findDamage(one.root, [one.file]))) found.set(wanted, path);
    }
    return found;
  }

  /** Puts a revision together from `places`, and from the downloads. Nothing changes unless all of it is whole. */
  async add(
    manifest: SignedRevision,
    source: string,
    places: Map<RevisionFile, string>,
  ): Promise<StoredRevision> {
    const number = await this.folders.add(async (draft) => {
      const writer = new TreeWriter(draft);
      const [times, linked]: [number[], Set<bigint>] = [[], new Set()];
      for (const folder of ['.', ...manifest.folders]) await writer.makeFolder(join(CARD, folder));
      for (const file of manifest.files) {
        const [from, to] = [places.get(file) ?? this.downloads.pathOf(file), join(draft, CARD, file.path)];
        await writer.makeFolder(dirname(join(CARD, file.path)));
        await share(from, to, linked);
        times.push((await stat(to)).mtimeMs);
      }
      await writer.write(MANIFEST, [Buffer.from(manifest.text)]);
      await writer.write(RECORD, [Buffer.from(JSON.stringify({ version: VERSION, source, times }))]);
      await writer.finish();
    });
    for (const file of manifest.files) this.spoilt.delete(file.sha256);
    return this.read(number);
  }

  private async read(number: number): Promise<StoredRevision> {
    const folder = this.folders.path(number);
    return {
      ...recordSchema.parse(JSON.parse(await readFile(join(folder, RECORD), 'utf8'))),
      ...{ number, root: join(folder, CARD), hasStarted: existsSync(join(folder, 'started')) },
      manifest: readRevision(await readFile(join(folder, MANIFEST), 'utf8')),
    };
  }
}

/** Twins within one card are copied, since a script may write to one of them. So is all on FAT, which has no links. */
async function share(from: string, to: string, linked: Set<bigint>): Promise<void> {
  const { ino, mtime } = await stat(from, { bigint: true });
  const isLinked =
    !linked.has(ino) &&
    (await link(from, to).then(
      () => true,
      () => false,
    ));
  linked.add(ino);
  if (isLinked) return;
  await copyFile(from, to, constants.COPYFILE_EXCL);
  // The cache knows a long file by its time too.
  await utimes(to, mtime, mtime);
  await syncFile(to);
}
