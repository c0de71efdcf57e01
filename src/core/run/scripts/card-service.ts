import { inBatches } from '../../batches';
import { parentOf, type CardFiles, type WritableVolume } from '../../card/card-files';
import { causeOf, quote, warning, type Finding } from '../../problem';
import { readSource } from '../../script/load';
import type { FileService } from '../../script/runtime/link';
import type { ByteSource } from '../../script/runtime/network';
import type { CardStreams } from '../../script/runtime/player-part';
import { bytesOfString, stringOfBytes } from '../../script/values/bytes';

const OTHER_DRIVE = /^(?!(cf|sd|ata):)\w+:/i;
/** What FAT refuses, and what Windows would take for a device or for a hidden part of another file. */
const BAD_NAME = /[<>:"|?*\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/iu;

/** Each write waits for the disk, so a download is written in few. */
const BATCH_BYTES = 4 * 1024 * 1024;

/** The card, for a script or the shell. Calls are done one at a time, in order, and never throw. */
export class CardService implements CardStreams {
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly files: CardFiles,
    private readonly volume: WritableVolume,
    /** Hears of each change that fails, with what the volume threw. */
    private readonly report: (finding: Finding, thrown: unknown) => void,
  ) {}

  source(path: string): ReturnType<FileService['source']> {
    return this.inTurn(() => {
      this.files.forget();
      return readSource(this.files, path);
    });
  }

  size(path: string): Promise<number | null> {
    return this.reading(path, (file) => this.volume.size(file));
  }

  read(path: string, start: number, length: number): Promise<string | null> {
    return this.reading(path, async (file) => stringOfBytes(await this.volume.read(file, { start, length })));
  }

  open(path: string): Promise<ByteSource | null> {
    return this.reading(path, async (name) => ({
      name,
      size: await this.volume.size(name),
      read: (start, length) => this.volume.read(name, { start, length }),
    }));
  }

  async receive(path: string, blocks: AsyncIterable<Uint8Array>): Promise<boolean> {
    const draft = `${path}.vitrine-part`;
    const append = (bytes: Uint8Array): Promise<boolean> =>
      this.changing(draft, ['file'], (file) => this.volume.writeAt(file, 'end', bytes));
    try {
      if (!(await this.replace(draft, ''))) return false;
      for await (const batch of inBatches(blocks, BATCH_BYTES)) if (!(await append(batch))) return false;
      return await this.move(draft, path);
    } finally {
      await this.remove(draft, 'file');
    }
  }

  list(path: string): Promise<string[]> {
    return this.inTurn(async () => {
      this.files.forget();
      return OTHER_DRIVE.test(path) ? [] : ((await this.files.folder(path))?.names ?? []);
    });
  }

  write(path: string, at: number | 'end', bytes: string): Promise<boolean> {
    return this.changing(path, ['file', 'nothing'], (file) =>
      this.volume.writeAt(file, at, bytesOfString(bytes)),
    );
  }

  replace(path: string, bytes: string): Promise<boolean> {
    return this.changing(path, ['file', 'nothing'], (file) => this.volume.write(file, bytesOfString(bytes)));
  }

  remove(path: string, kind: 'file' | 'folder'): Promise<boolean> {
    return this.changing(path, [kind], (found) => this.volume.remove(found));
  }

  makeFolder(path: string): Promise<boolean> {
    return this.changing(path, ['nothing'], (folder) => this.volume.makeFolder(folder));
  }

  async copy(from: string, to: string): Promise<boolean> {
    const source = await this.reading(from, (file) => Promise.resolve(file));
    return (
      source !== null &&
      this.changing(to, ['file', 'nothing'], async (file) =>
        file === source ? undefined : this.volume.copy(source, file),
      )
    );
  }

  async move(from: string, to: string): Promise<boolean> {
    const source = await this.reading(from, (file) => Promise.resolve(file));
    if (source === null) return false;
    this.files.noteWritten(source);
    const isMoved = await this.changing(to, ['file', 'nothing'], async (file) =>
      file === source ? undefined : this.volume.move(source, file),
    );
    this.files.forget();
    return isMoved;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }

  private reading<Result>(path: string, use: (file: string) => Promise<Result>): Promise<Result | null> {
    return this.inTurn(async () => {
      const lookup = OTHER_DRIVE.test(path) ? undefined : await this.files.findAfresh(path);
      return lookup?.found === 'file' ? use(lookup.file).catch(() => null) : null;
    });
  }

  /** `kinds` are what may be in that place. */
  private changing(
    path: string,
    kinds: string[],
    change: (place: string) => Promise<void>,
  ): Promise<boolean> {
    const { files } = this;
    return this.inTurn(async () => {
      if (OTHER_DRIVE.test(path)) return false;
      await files.findAfresh(path);
      const place = await files.placeFor(path);
      if (place === null || BAD_NAME.test(place.slice(place.lastIndexOf('/') + 1))) return false;
      const kind = await files.kindOf(place);
      if (!kinds.includes(kind) || (await files.kindOf(parentOf(place))) !== 'folder') return false;
      files.noteWritten(place);
      try {
        await change(place);
        return true;
      } catch (thrown) {
        this.report(
          warning(
            'write-failed',
            `${quote(place)} cannot be changed: ${causeOf(thrown)}. Check that the card has room, and is not locked.`,
          ),
          thrown,
        );
        return false;
      } finally {
        if (kind === 'nothing' || !kinds.includes('nothing')) files.forget();
      }
    });
  }
}
