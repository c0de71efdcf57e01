import { chmod, lstat, open, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CardFiles } from '../../core/card/card-files';
import { quote } from '../../core/problem';
import type { Starter } from '../../core/studio/starters';
import { setCells, type CellChange } from '../../core/table/csv-edit';
import type { DiskVolume } from '../drives/disk-volume';
import { sha256 } from '../store/file-tree';
import { errorCode } from '../system/system-errors';
import { replaceAtomically } from '../system/write-atomically';

interface Change {
  file: string;
  /** Null if the change made the file. */
  before: Uint8Array | null;
  stampAfter: string;
}

const MOST_UNDONE = 100;
const HELD = 'another program has it open. Close it there, and try again';

function refuse(why: string): never {
  throw new Error(why);
}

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

/** Makes all of the studio's changes to a card, and takes them back. Each throws why it is refused. */
export class CardEditor {
  private readonly changes: Change[] = [];

  constructor(private readonly volume: DiskVolume) {}

  get undoes(): string | null {
    return this.changes.at(-1)?.file ?? null;
  }

  async setCells(file: string, stamp: string, cells: CellChange[]): Promise<void> {
    const before = await this.readUnchanged(file, stamp);
    const after =
      setCells(before, cells) ??
      refuse('that would change other cells too. Save it as CSV from a spreadsheet, and try again');
    await this.replace(file, stamp, after);
    this.remember(file, before, after);
  }

  async create({ file, text }: Starter): Promise<void> {
    // A card ignores case, where this disk may not.
    if ((await new CardFiles(this.volume).kindOf(file)) !== 'nothing')
      refuse('a file of that name is there already. Mend or remove that one');
    await writeFile(join(await this.volume.locate(''), file), text, { flag: 'wx' });
    this.remember(file, null, Buffer.from(text));
  }

  async undo(): Promise<void> {
    const { file, before, stampAfter } = this.changes.at(-1) ?? refuse('there is nothing to undo');
    await this.readUnchanged(file, stampAfter);
    await (before ? this.replace(file, stampAfter, before) : rm(await this.volume.locate(file)));
    this.changes.pop();
  }

  private remember(file: string, before: Uint8Array | null, after: Uint8Array): void {
    if (this.changes.push({ file, before, stampAfter: sha256(after) }) > MOST_UNDONE) this.changes.shift();
  }

  private async readUnchanged(file: string, stamp: string): Promise<Uint8Array> {
    await refuseIfHeld(await this.volume.locate(file));
    const bytes = await this.volume.read(file);
    return sha256(bytes) === stamp ? bytes : refuse('it has been changed meanwhile, by another program');
  }

  private async replace(file: string, stamp: string, bytes: Uint8Array): Promise<void> {
    const path = await this.volume.locate(file);
    await replaceAtomically(path, async (draft) => {
      await writeFile(draft, bytes, { flag: 'wx' });
      // FAT has no such thing.
      await chmod(draft, (await stat(path)).mode).catch(() => undefined);
      await this.readUnchanged(file, stamp);
    });
  }
}
