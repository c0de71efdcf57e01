import type { KeyObject } from 'node:crypto';
import { constants } from 'node:fs';
import { chmod, copyFile, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CONTENT_FORMAT, type Revision, type RevisionFile } from '../../core/content/revision';
import { quote } from '../../core/problem';
import { hashOf, type BytePace } from '../store/file-tree';
import { makeFolder } from '../system/make-folder';
import { renamePatiently } from '../system/rename';
import { errorCode } from '../system/system-errors';
import { replaceAtomically, syncFolder, writeAtomically } from '../system/write-atomically';
import {
  filePath,
  FILES,
  MANIFEST,
  readRevision,
  revisionPath,
  REVISIONS,
  signRevision,
  type SignedRevision,
} from './signed-revision';

const KEPT_REVISIONS = 10;
const NEXT = '.next';
/** A file that no revision names may be that of a publisher who is still at work. */
const STRAY_FILE_MS = 24 * 60 * 60 * 1000;

export type NewRevision = Pick<Revision, 'name' | 'from' | 'folders' | 'files'>;

/**
 * The publisher's side of a web folder. Files are named by their hashes and never change, and the manifest is replaced
 * last, in one step. So whenever a publisher is stopped, the folder holds the old card or the new, whole.
 */
export class WebFolder {
  constructor(readonly root: string) {}

  /** By default, the one that players are given. Undefined if there is none that can be read. */
  read(revision?: number): Promise<SignedRevision | undefined> {
    return readFile(join(this.root, revision ? revisionPath(revision) : MANIFEST), 'utf8')
      .then((text) => readRevision(text))
      .catch(() => undefined);
  }

  /** Those that have been published and are still kept, newest first. */
  async history(): Promise<SignedRevision[]> {
    const found: SignedRevision[] = [];
    let one = await this.read();
    while (one && found.push(one) < KEPT_REVISIONS)
      one = one.before && one.before < one.revision ? await this.read(one.before) : undefined;
    return found;
  }

  pathOf(file: Pick<RevisionFile, 'sha256'>): string {
    return join(this.root, filePath(file));
  }

  /** Whether a file of this revision is as its publisher left it, going by its size and time. */
  async isUntouched(file: RevisionFile, { publishedAt }: Revision): Promise<boolean> {
    const found = await stat(this.pathOf(file)).catch(() => undefined);
    return found?.size === file.bytes && found.mtimeMs <= Date.parse(publishedAt) + 1;
  }

  /** Gives whether it had to be written. */
  async store(source: string, file: RevisionFile, pace?: BytePace): Promise<boolean> {
    const path = this.pathOf(file);
    if ((await hashOf(path, pace).catch(() => '')) === file.sha256) return false;
    await makeFolder(join(this.root, FILES));
    await replaceAtomically(path, async (draft) => {
      // It is made first, so that it has the mode of a new file, which a web server may read.
      await writeFile(draft, '', { flag: 'wx' });
      const { mode } = await stat(draft);
      await copyFile(source, draft, constants.COPYFILE_FICLONE);
      await chmod(draft, mode).catch(() => undefined);
      if ((await hashOf(draft, pace)) !== file.sha256)
        throw new Error(`${quote(file.path)} changed while it was copied`);
    });
    return true;
  }

  /** Makes this the revision that players are given. Its files must have been stored. Gives its number. */
  async release(wanted: NewRevision, key: KeyObject, least = 1): Promise<number> {
    await makeFolder(join(this.root, REVISIONS));
    const before = (await this.read())?.revision;
    const revision = await this.claim(
      Math.max(least, (before ?? 0) + 1, ((await this.numbers())[0] ?? 0) + 1),
    );
    const { name, from, folders, files } = wanted;
    const publishedAt = new Date().toISOString();
    const text = signRevision(
      { format: CONTENT_FORMAT, revision, name, publishedAt, from, before, folders, files },
      key,
    );
    await writeAtomically(join(this.root, revisionPath(revision)), text);
    if ((await this.read())?.revision !== before)
      throw new Error('someone else has published to it meanwhile');
    const earlier = await this.history();
    // Under a name of its own, as another publisher may be at the same step.
    const next = join(this.root, `${revisionPath(revision)}${NEXT}`);
    await writeAtomically(next, text);
    await renamePatiently(next, join(this.root, MANIFEST));
    await syncFolder(this.root);
    await this.tidy(earlier).catch(() => undefined);
    return revision;
  }

  private async numbers(): Promise<number[]> {
    const names = await readdir(join(this.root, REVISIONS));
    return names.flatMap((name) => Number(/^(\d+)\.json$/.exec(name)?.[1]) || []).sort((a, b) => b - a);
  }

  /** No two publishers get the same number. */
  private async claim(revision: number): Promise<number> {
    try {
      await writeFile(join(this.root, revisionPath(revision)), '', { flag: 'wx' });
      return revision;
    } catch (thrown) {
      if (errorCode(thrown) !== 'EEXIST') throw thrown;
      return this.claim(revision + 1);
    }
  }

  /** Removes the revisions that are no longer kept, and the files that only they had. */
  private async tidy(earlier: Revision[]): Promise<void> {
    const kept = await this.history();
    const pathsIn = (revisions: Revision[]): Set<string> =>
      new Set(revisions.flatMap(({ files }) => files.map((file) => this.pathOf(file))));
    const [needed, known] = [pathsIn(kept), pathsIn(earlier)];
    const oldest = kept.at(-1)?.revision ?? 0;
    for (const revision of await this.numbers())
      for (const ending of revision < oldest ? [NEXT, ''] : [])
        await rm(join(this.root, revisionPath(revision) + ending), { force: true });
    for (const name of await readdir(join(this.root, FILES))) {
      const path = join(this.root, FILES, name);
      if (needed.has(path) || !/^\.?[\da-f]{64}\.bin(\.draft)?$/.test(name)) continue;
      if (known.has(path) || (await stat(path)).ctimeMs < Date.now() - STRAY_FILE_MS) await rm(path);
    }
  }
}
