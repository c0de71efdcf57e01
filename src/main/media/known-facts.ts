import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { VERSION } from '../system/app-files';
import { makeFolder } from '../system/make-folder';
import { readTail, type OpenFile } from '../system/open-file';
import { renamePatiently } from '../system/rename';

const END_BYTES = 16 * 1024;
const MOST_ENTRIES = 20_000;

const sumOf = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');

/** Remembers what a program had to be started to find out. All of it may be lost at any time. */
export class KnownFacts {
  isReadOnly = false;
  private ready: Promise<void> | undefined;

  constructor(private readonly folder: string) {}

  /** A file is known by its size, its time and its two ends. A failure is not remembered. */
  async about<Facts>(file: OpenFile, question: string, findOut: () => Promise<Facts>): Promise<Facts> {
    const ends = [await file.read(0, END_BYTES), await readTail(file, END_BYTES)];
    return this.answer(sumOf(`${question} ${file.size} ${file.modifiedMs} `, ...ends), findOut);
  }

  async answer<Facts>(question: string, findOut: () => Promise<Facts>): Promise<Facts> {
    const known = await this.recall(question);
    if (known !== undefined) return known as Facts;
    const facts = await findOut();
    await this.remember(question, facts);
    return facts;
  }

  async recall(question: string): Promise<unknown> {
    const [sum, stored = ''] = (await readFile(this.pathOf(question), 'utf8').catch(() => '')).split('\n');
    return sum === sumOf(stored) ? JSON.parse(stored) : undefined;
  }

  async remember(question: string, facts: unknown): Promise<void> {
    if (!this.isReadOnly)
      await this.store(this.pathOf(question), JSON.stringify(facts)).catch(() => (this.ready = undefined));
  }

  private pathOf(question: string): string {
    return join(this.folder, sumOf(`${VERSION} ${question}`));
  }

  private async store(path: string, text: string): Promise<void> {
    await (this.ready ??= this.prepare());
    const draft = `${path}.${randomUUID()}`;
    await writeFile(draft, `${sumOf(text)}\n${text}`)
      .then(() => renamePatiently(draft, path))
      .finally(() => rm(draft, { force: true }));
  }

  private async prepare(): Promise<void> {
    const { folder } = this;
    if ((await readdir(folder).catch(() => [])).length > MOST_ENTRIES) await rm(folder, { recursive: true });
    await makeFolder(folder);
  }
}
