import { appendFile, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { PlayerEvent } from '../../core/events';
import { parseJson } from '../../core/json';
import { problemAt, warning, wholeFile } from '../../core/problem';
import { makeFolder } from '../system/make-folder';
import { withFile, readTail } from '../system/open-file';
import { renamePatiently } from '../system/rename';
import { errorCode, plainCause } from '../system/system-errors';

const VERSION = 1;
const FILE_BYTES = 5 * 1024 * 1024;
const OLDER_FILES = 3;
/** Held while the disk is slow. Past this, lines are dropped: the sign matters more than its log. */
const MOST_PENDING = 200_000;

export const logFolder = (dataDir: string): string => join(dataDir, 'logs');
const logFile = (folder: string, age: number): string =>
  join(folder, age ? `events.${age}.jsonl` : 'events.jsonl');

/**
 * Every line that the log still holds, oldest first. One that a power cut has spoilt is given as undefined. With
 * `holding`, lines that lack that text are not even parsed.
 */
export async function* readEventLog(dataDir: string, holding = ''): AsyncGenerator {
  for (let age = OLDER_FILES; age >= 0; age--) {
    const path = logFile(logFolder(dataDir), age);
    const text = await readFile(path, 'utf8').catch((thrown: unknown) => {
      if (errorCode(thrown) === 'ENOENT') return '';
      throw new Error(`${path} cannot be read: ${plainCause(thrown)}.`);
    });
    for (const line of text.includes(holding) ? text.split('\n') : [])
      if (line.includes(holding) && line.trim()) yield parseJson(line.trim());
  }
}

/** Writes one JSON object a line to `logs/events.jsonl`, off the path of playback, and bounded in size. */
export class EventLog {
  private readonly startMs = performance.now();
  private readonly folder: string;
  private pending: string[] = [];
  private writing: Promise<void> | undefined;
  private isFailing = false;
  private endsWhole = false;

  constructor(
    dataDir: string,
    /** Hears of a log that cannot be written. */
    private readonly complain: (event: PlayerEvent) => void,
    private readonly wallTime = (): number => Date.now(),
  ) {
    this.folder = logFolder(dataDir);
  }

  write(event: PlayerEvent, wallTime = this.wallTime()): void {
    const line = {
      t: Math.round(performance.now() - this.startMs),
      ...event,
      time: new Date(wallTime).toISOString(),
    };
    if (this.pending.length < MOST_PENDING) this.pending.push(`${JSON.stringify(line)}\n`);
    this.writing ??= this.drain();
  }

  async flushed(): Promise<void> {
    await this.writing;
  }

  private async drain(): Promise<void> {
    while (this.pending.length) {
      try {
        await this.append(this.pending.splice(0, 1000).join(''));
        this.isFailing = false;
      } catch (thrown) {
        const message = `the log cannot be written: ${plainCause(thrown)}. Play goes on. Free some space, make the folder writable, or choose another with --data-dir.`;
        const problem = problemAt(wholeFile(this.folder), warning('log-unwritable', message));
        if (!this.isFailing) this.complain({ type: 'problem', ...problem });
        this.isFailing = true;
      }
    }
    this.writing = undefined;
  }

  private async append(lines: string): Promise<void> {
    const size = (await stat(this.path(0)).catch(() => undefined))?.size ?? 0;
    const isFull = size >= FILE_BYTES;
    if (!size) await makeFolder(this.folder);
    if (isFull) await this.rotate();
    const header = { t: 0, type: 'log', version: VERSION, time: new Date(this.wallTime()).toISOString() };
    const opening = !size || isFull ? `${JSON.stringify(header)}\n` : await this.mending();
    this.endsWhole = false;
    await appendFile(this.path(0), opening + lines);
    this.endsWhole = true;
  }

  /** A power cut or a full disk can leave half a line, which must not spoil the next. */
  private async mending(): Promise<string> {
    if (this.endsWhole) return '';
    return (await withFile(this.path(0), (file) => readTail(file, 1))).toString() === '\n' ? '' : '\n';
  }

  private async rotate(): Promise<void> {
    for (let age = OLDER_FILES - 1; age > 0; age--)
      await renamePatiently(this.path(age), this.path(age + 1)).catch(() => undefined);
    await renamePatiently(this.path(0), this.path(1));
  }

  private path(age: number): string {
    return logFile(this.folder, age);
  }
}
