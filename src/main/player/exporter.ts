import { basename, join } from 'node:path';
import type { WritableVolume } from '../../core/card/card-files';
import type { Log } from '../../core/events';
import { error, problemAt, quote, type Place } from '../../core/problem';
import { makeFolder } from '../system/make-folder';
import { plainCause } from '../system/system-errors';
import { writeAtomically } from '../system/write-atomically';

/** Writes what `CopyRegistry` asks for onto the card, or, if that cannot be written, into the data folder. */
export class Exporter {
  /** Only the newest text for each file, however fast a visitor presses. */
  private readonly waiting = new Map<string, { text: string; place: Place }>();
  private writing: Promise<void> | undefined;

  constructor(
    private readonly volume: WritableVolume,
    private readonly dataDir: string,
    private readonly log: Log,
  ) {}

  save(file: string, text: string, place: Place): void {
    this.waiting.set(file, { text, place });
    this.writing ??= this.drain();
  }

  private async drain(): Promise<void> {
    for (const [file, { text, place }] of this.waiting) {
      this.waiting.delete(file);
      try {
        this.log({ type: 'status', text: `The registry was written to ${await this.write(file, text)}.` });
      } catch (thrown) {
        const message = `${quote(file)} cannot be written to the card, nor to the data folder: ${plainCause(thrown)}. Free some space, or make one of them writable.`;
        this.log({ type: 'problem', ...problemAt(place, error('export-failed', message)) });
      }
    }
    this.writing = undefined;
  }

  /** Gives where it went. */
  private async write(file: string, text: string): Promise<string> {
    try {
      await this.volume.write(file, Buffer.from(text));
      return `${quote(file)} on the card`;
    } catch (thrown) {
      const folder = join(this.dataDir, 'exports');
      const path = join(folder, basename(file));
      await makeFolder(folder);
      await writeAtomically(path, text);
      return `${path}, since the card cannot be written (${plainCause(thrown)})`;
    }
  }
}
