import { readdirSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { extensionOf } from '../../core/card/names';
import { sourceOf } from '../../core/script/bytes';
import type { Source } from '../../core/script/machine/routine';
import { makeFolder } from '../make-folder';
import { writeAtomically } from '../write-atomically';

export type BootFile = 'script' | 'logo';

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
    await writeAtomically(join(this.folder, name), bytes);
    await this.clear(kind, name);
  }

  async clear(kind: BootFile, spared?: string): Promise<void> {
    for (const name of this.names(kind)) if (name !== spared) await rm(join(this.folder, name));
  }

  private names(kind: BootFile): string[] {
    try {
      return readdirSync(this.folder).filter((name) => name.startsWith(`boot-${kind}.`));
    } catch {
      return [];
    }
  }
}
