import type { FileService, Remote } from './link';

const MOST_UNWRITTEN = 64 * 1024;

/** A script's way to the card. Small writes are gathered, and go out before anything else is done. */
export class CardAccess {
  /** Rises with every change, which spoils whatever has been read ahead. */
  changes = 0;
  private unwritten: { path: string; at: number | 'end'; bytes: string } | undefined;
  private writing = Promise.resolve(true);

  constructor(private readonly service: Remote<FileService>) {}

  get hasUnwritten(): boolean {
    return this.unwritten !== undefined;
  }

  /** For calls that only read. */
  get reading(): Remote<FileService> {
    void this.flush();
    return this.service;
  }

  get changing(): Remote<FileService> {
    this.changes++;
    return this.reading;
  }

  write(path: string, at: number | 'end', bytes: string): void {
    const last = this.unwritten;
    this.changes++;
    if (last?.path === path && at === (last.at === 'end' ? 'end' : last.at + last.bytes.length))
      last.bytes += bytes;
    else {
      void this.flush();
      this.unwritten = { path, at, bytes };
    }
  }

  /** Holds a script back when it writes faster than the card takes it. */
  keepUp(): Promise<boolean> | undefined {
    return (this.unwritten?.bytes.length ?? 0) > MOST_UNWRITTEN ? this.flush() : undefined;
  }

  /** Gives whether the last write worked. The player does calls in the order in which they are made. */
  flush(): Promise<boolean> {
    const { unwritten } = this;
    this.unwritten = undefined;
    if (unwritten) this.writing = this.service.write(unwritten.path, unwritten.at, unwritten.bytes);
    return this.writing;
  }
}
