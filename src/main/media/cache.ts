import { randomUUID } from 'node:crypto';
import { open, readdir, rm, stat, statfs, utimes, type FileHandle } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import type { ServedFile } from '../system/body';
import { makeFolder } from '../system/make-folder';
import { renamePatiently } from '../system/rename';
import { isProcessAlive } from '../system/system-errors';
import { writeAt } from '../system/write-at';
import { BlockSums, openCacheFile } from './cache-file';

/** The cache is at its limit, and all that is in it belongs to the card that is playing. */
export class CacheAtLimit extends Error {}

/** A conversion on its way into the cache. It gets its name only once it is whole. */
export interface CacheWriter {
  readonly file: FileHandle;
  append(chunk: Buffer): Promise<void>;
  commit(): Promise<void>;
  abandon(): Promise<void>;
}

interface Entry {
  bytes: number;
  usedMs: number;
}

/** The cache of an earlier release, which would only take up the disk. */
const FOLDER_WITHOUT_SUMS = 'v1';
/** Left free on the disk for the log, the settings and the system. */
const RESERVE_BYTES = 64 * 1024 * 1024;
/** `vitrine prepare` may fill the cache beside a player, so what is known of it goes stale. */
const INDEX_LIFE_MS = 60_000;
const FULL_INDEX_LIFE_MS = 2000;
const TOUCH_EVERY_MS = 60 * 60 * 1000;

/** Converted media, by key. When it is full, what was used longest ago goes first. */
export class Cache {
  private entries = new Map<string, Entry>();
  private indexed: { atMs: number; done: Promise<void> } | undefined;
  private storedBytes = 0;
  private partBytes = 0;
  /** The keys of each open card, which are never evicted: a card that loops would otherwise push out each clip just before it is needed. */
  private readonly pinned = new Map<AbortSignal, Set<string>>();

  constructor(
    readonly folder: string,
    private readonly limitBytes: () => number,
    /** An entry of an open card has gone, or was damaged. */
    private readonly lost: () => void,
  ) {}

  /** The path of an entry, if it is there. It is then pinned until its card is `closed`. */
  async find(key: string, closed: AbortSignal): Promise<string | undefined> {
    const path = join(this.folder, key);
    const found = await stat(path).catch(() => undefined);
    if (!found) {
      this.record(key, undefined);
      if (this.unpin(key)) this.lost();
      return undefined;
    }
    this.pin(key, closed);
    const now = new Date();
    if (now.getTime() - found.mtimeMs > TOUCH_EVERY_MS) await utimes(path, now, now).catch(() => undefined);
    return path;
  }

  /** Undefined if it is not there. One that is found to be damaged, now or as it is read, is removed. */
  async open(key: string, closed: AbortSignal, damaged: () => void): Promise<ServedFile | undefined> {
    const path = await this.find(key, closed);
    if (!path) return undefined;
    return openCacheFile(path, async () => {
      await this.remove(key);
      damaged();
      this.lost();
    }).catch(() => undefined);
  }

  async remove(key: string): Promise<void> {
    this.unpin(key);
    this.record(key, undefined);
    await rm(join(this.folder, key), { force: true }).catch(() => undefined);
  }

  /** Throws if the entry cannot be stored. It is pinned as by `find`. */
  async create(key: string, estimatedBytes: number, closed: AbortSignal): Promise<CacheWriter> {
    await makeFolder(this.folder);
    await this.index(this.storedBytes + estimatedBytes > this.limitBytes());
    const evictable = this.evictable().reduce((sum, [, { bytes }]) => sum + bytes, 0);
    if (this.storedBytes - evictable + estimatedBytes > this.limitBytes()) throw new CacheAtLimit();
    const { bavail, bsize } = await statfs(this.folder);
    const freeBytes = bavail * bsize - RESERVE_BYTES;
    if (estimatedBytes > freeBytes + evictable) throw new Error('the disk is full');
    const ceilingBytes = this.storedBytes + this.partBytes + freeBytes;

    const part = join(this.folder, `${randomUUID()}.${process.pid}.part`);
    const file = await open(part, 'wx+');
    const sums = new BlockSums();
    let bytes = 0;
    const release = (): void => {
      this.partBytes -= bytes;
      bytes = 0;
    };
    return {
      file,
      append: async (chunk) => {
        await this.makeRoom(chunk.length, ceilingBytes);
        const position = bytes;
        bytes += chunk.length;
        this.partBytes += chunk.length;
        sums.add(chunk);
        await writeAt(file, position, chunk);
      },
      commit: async () => {
        const ending = sums.ending();
        await writeAt(file, bytes, ending);
        await file.sync();
        await renamePatiently(part, join(this.folder, key));
        this.pin(key, closed);
        this.record(key, { bytes: bytes + ending.length, usedMs: Date.now() });
        release();
      },
      abandon: async () => {
        release();
        await rm(part, { force: true }).catch(() => undefined);
      },
    };
  }

  private async makeRoom(bytes: number, ceilingBytes: number): Promise<void> {
    const exceeds = (limit: number): boolean => this.storedBytes + this.partBytes + bytes > limit;
    const limit = Math.min(this.limitBytes(), ceilingBytes);
    if (!exceeds(limit)) return;
    for (const [key] of this.evictable().sort(([, a], [, b]) => a.usedMs - b.usedMs)) {
      await this.remove(key);
      if (!exceeds(limit)) return;
    }
    throw exceeds(this.limitBytes()) ? new CacheAtLimit() : new Error('the disk is full');
  }

  private pin(key: string, closed: AbortSignal): void {
    if (closed.aborted) return;
    if (!this.pinned.has(closed)) closed.addEventListener('abort', () => this.pinned.delete(closed));
    this.pinned.set(closed, (this.pinned.get(closed) ?? new Set<string>()).add(key));
  }

  /** Gives whether it was pinned. */
  private unpin(key: string): boolean {
    return [...this.pinned.values()].filter((keys) => keys.delete(key)).length > 0;
  }

  private evictable(): [string, Entry][] {
    const pins = [...this.pinned.values()];
    return [...this.entries].filter(([key]) => !pins.some((keys) => keys.has(key)));
  }

  private record(key: string, entry: Entry | undefined): void {
    this.storedBytes += (entry?.bytes ?? 0) - (this.entries.get(key)?.bytes ?? 0);
    if (entry) this.entries.set(key, entry);
    else this.entries.delete(key);
  }

  /** If it `seemsFull`, someone may have emptied it since the last look. */
  private index(seemsFull: boolean): Promise<void> {
    const atMs = performance.now();
    if (!this.indexed || atMs - this.indexed.atMs > (seemsFull ? FULL_INDEX_LIFE_MS : INDEX_LIFE_MS))
      this.indexed = { atMs, done: this.scan() };
    return this.indexed.done;
  }

  private async scan(): Promise<void> {
    await rm(join(this.folder, '..', FOLDER_WITHOUT_SUMS), { recursive: true, force: true }).catch(
      () => undefined,
    );
    const names = new Set(await readdir(this.folder).catch(() => []));
    for (const key of this.entries.keys()) if (!names.has(key)) this.record(key, undefined);
    for (const name of names) {
      const writer = /\.(\d+)\.part$/.exec(name)?.[1];
      const found = await stat(join(this.folder, name)).catch(() => undefined);
      if (!found) continue;
      if (!writer) this.record(name, { bytes: found.size, usedMs: found.mtimeMs });
      // After a restart, another process can have the number of the one that left the part behind.
      else if (!isProcessAlive(Number(writer)) || found.mtimeMs < Date.now() - uptime() * 1000)
        await this.remove(name);
    }
  }
}
