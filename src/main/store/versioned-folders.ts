import { readdirSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { makeFolder } from '../system/make-folder';
import { renamePatiently } from '../system/rename';
import { syncFolder } from '../system/write-atomically';

const DRAFT = 'draft';
const RUBBISH = 'rubbish';

/**
 * Numbered folders, of which the highest is the one in use. The names are the whole state: there is no index to be
 * damaged, and each change is one rename, so a power cut leaves the old state or the new. One writer at a time.
 */
export class VersionedFolders {
  constructor(readonly folder: string) {}

  /** Newest first. With `why`, those that were put aside for that reason. */
  numbers(why = ''): number[] {
    return this.entries()
      .filter((entry) => entry.why === why)
      .map(({ number }) => number);
  }

  path(number: number, why = ''): string {
    return join(this.folder, why ? `${number}.${why}` : String(number));
  }

  /** `fill` must sync what it writes, and throw if that is not to be used. */
  async add(fill: (draft: string) => Promise<void>): Promise<number> {
    const draft = join(this.folder, DRAFT);
    await this.sweep();
    await makeFolder(this.folder);
    await mkdir(draft);
    try {
      await fill(draft);
      return await this.putOnTop(draft);
    } catch (thrown) {
      await this.sweep().catch(() => undefined);
      throw thrown;
    }
  }

  bringBack(number: number): Promise<number> {
    return this.putOnTop(this.path(number));
  }

  /** Only the newest `mostKept` of its kind stay. */
  async putAside(number: number, why: string, mostKept: number): Promise<void> {
    await this.move(this.path(number), this.path(number, why));
    for (const older of this.numbers(why).slice(mostKept)) await this.discard(this.path(older, why));
  }

  async keepOnly(...wanted: (number | undefined)[]): Promise<void> {
    for (const number of this.numbers()) if (!wanted.includes(number)) await this.discard(this.path(number));
  }

  /** Removes what a power cut has left half made or half removed. */
  async sweep(): Promise<void> {
    for (const name of [DRAFT, RUBBISH]) await rm(join(this.folder, name), { recursive: true, force: true });
  }

  private async discard(path: string): Promise<void> {
    const rubbish = join(this.folder, RUBBISH);
    await rm(rubbish, { recursive: true, force: true });
    await this.move(path, rubbish);
    await rm(rubbish, { recursive: true, force: true });
  }

  private async putOnTop(path: string): Promise<number> {
    const number = (this.entries()[0]?.number ?? 0) + 1;
    await this.move(path, this.path(number));
    return number;
  }

  private async move(from: string, to: string): Promise<void> {
    await renamePatiently(from, to);
    await syncFolder(this.folder);
  }

  private entries(): { number: number; why: string }[] {
    try {
      return readdirSync(this.folder)
        .flatMap((name) => {
          const [, digits, why = ''] = /^([1-9]\d{0,8})(?:\.(\w+))?$/.exec(name) ?? [];
          return digits ? { number: Number(digits), why } : [];
        })
        .sort((a, b) => b.number - a.number);
    } catch {
      return [];
    }
  }
}
