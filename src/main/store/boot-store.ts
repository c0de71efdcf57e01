import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { extensionOf, withoutExtension } from '../../core/card/names';
import { problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import type { Source } from '../../core/script/machine/routine';
import { sourceOf } from '../../core/script/values/bytes';
import { makeFolder } from '../system/make-folder';
import { renamePatientlySync } from '../system/rename';
import { writeAtomically } from '../system/write-atomically';
import { sha256 } from './file-tree';

export type BootFile = 'script' | 'logo';

/** Begins the name of a second copy, which ends with its hash. */
const GOOD = 'good-';

/** The boot script and the boot logo, each a copy of the file that it was made from. The folder's name has the version. */
export class BootStore {
  readonly folder: string;

  constructor(dataDir: string) {
    this.folder = join(dataDir, 'boot-v1');
  }

  /** Its name in the folder, if there is one. */
  find(kind: BootFile): string | undefined {
    return this.names(kind)[0];
  }

  async script(): Promise<Source | undefined> {
    const file = this.find('script');
    const bytes = file && (await readFile(join(this.folder, file)).catch(() => undefined));
    return file && bytes ? { file, text: sourceOf(bytes) } : undefined;
  }

  /** It keeps the ending of `from`, which says how a script is to be read. */
  async store(kind: BootFile, from: string, bytes: Uint8Array): Promise<void> {
    const name = `boot-${kind}.${extensionOf(from).replace(/\W/g, '') || 'bin'}`;
    await makeFolder(this.folder);
    // The old good copy goes first, or a power cut would have it taken for the truth.
    for (const old of this.names(kind, GOOD)) await rm(join(this.folder, old));
    await writeAtomically(join(this.folder, name), bytes);
    await this.clear(kind, name);
    await writeAtomically(join(this.folder, `${GOOD}${name}.${sha256(bytes)}`), bytes);
  }

  /** For the player, at its start: a file that differs from a good copy is put aside, and the copy takes its place. */
  repair(report: (problem: Problem) => void): void {
    for (const copy of [...this.names('script', GOOD), ...this.names('logo', GOOD)]) {
      const [good, hash] = [join(this.folder, copy), extensionOf(copy)];
      const name = withoutExtension(copy).slice(GOOD.length);
      const path = join(this.folder, name);
      try {
        const [isWhole, isCopyWhole] = [path, good].map((one) => sha256(readFileSync(one)) === hash);
        if (isWhole && !isCopyWhole) copyFileSync(path, good);
        if (isWhole) continue;
        renamePatientlySync(path, join(this.folder, `damaged-${name}`));
        if (isCopyWhole) copyFileSync(good, path);
        else rmSync(good);
        const outcome = isCopyWhole ? 'The last good copy is used.' : 'Store it again from the shell.';
        report(
          problemAt(
            wholeFile(path),
            warning('bad-boot-file', `this file is damaged, and is kept aside. ${outcome}`),
          ),
        );
      } catch {
        // It was removed by hand, or the folder cannot be written. What is there is used.
      }
    }
  }

  async clear(kind: BootFile, spared?: string): Promise<void> {
    for (const name of [...this.names(kind, GOOD), ...this.names(kind)])
      if (name !== spared) await rm(join(this.folder, name));
  }

  private names(kind: BootFile, prefix = ''): string[] {
    try {
      return readdirSync(this.folder).filter((name) => name.startsWith(`${prefix}boot-${kind}.`));
    } catch {
      return [];
    }
  }
}
