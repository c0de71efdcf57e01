import { SCRIPT_LIMITS } from '../limits';
import {
  parentOf,
  type ByteRange,
  type Entry,
  type Space,
  type Volume,
  type WritableVolume,
} from './card-files';

type Change =
  /** `buffer` has room to spare, for appending. */
  | { is: 'file'; buffer: Uint8Array; length: number }
  /** Of a file on the real card, which need not be read for that. */
  | { is: 'copy'; of: string }
  | { is: 'folder' | 'gone' };

const ENTRY_BYTES = 1024;

/** A card whose changes stay in memory. */
export class ScratchVolume implements WritableVolume {
  private readonly changes = new Map<string, Change>();
  private bytes = 0;

  constructor(private readonly real: Volume) {}

  /** The file on the real card that this one is, if any. */
  originOf(file: string): string | undefined {
    const change = this.changes.get(file);
    if (change) return change.is === 'copy' ? change.of : undefined;
    return this.isUnderChange(file) ? undefined : file;
  }

  async list(folder: string): Promise<Entry[]> {
    const prefix = folder && `${folder}/`;
    const real = this.originOf(folder) === undefined ? [] : await this.real.list(folder);
    const changed = [...this.changes].flatMap(([path, { is }]): Entry[] =>
      is === 'gone' || parentOf(path) !== folder
        ? []
        : [{ name: path.slice(prefix.length), kind: is === 'folder' ? is : 'file' }],
    );
    return [...real.filter(({ name }) => !this.changes.has(prefix + name)), ...changed];
  }

  async size(file: string): Promise<number> {
    const change = this.changes.get(file);
    return change?.is === 'file' ? change.length : this.real.size(this.originOf(file) ?? missing());
  }

  async read(file: string, range?: ByteRange): Promise<Uint8Array> {
    const change = this.changes.get(file);
    if (change?.is !== 'file') return this.real.read(this.originOf(file) ?? missing(), range);
    return change.buffer.slice(
      range?.start,
      Math.min(change.length, range ? range.start + range.length : Infinity),
    );
  }

  async space(): Promise<Space | undefined> {
    const real = await this.real.space?.();
    return real && { ...real, isReadOnly: false };
  }

  write(file: string, bytes: Uint8Array): Promise<void> {
    return this.change(file, { is: 'file', buffer: bytes, length: bytes.length });
  }

  async writeAt(file: string, at: number | 'end', bytes: Uint8Array): Promise<void> {
    const change = this.changes.get(file);
    const size = await this.size(file).catch(() => 0);
    const start = at === 'end' ? size : at;
    const length = Math.max(size, start + bytes.length);
    if (length > SCRIPT_LIMITS.scratchBytes) full();
    let buffer = change?.is === 'file' ? change.buffer : size ? await this.read(file) : new Uint8Array();
    if (change?.is !== 'file' || length > buffer.length) {
      const old = buffer;
      (buffer = new Uint8Array(2 * length)).set(old);
    }
    await this.change(file, { is: 'file', buffer, length });
    buffer.set(bytes, start);
  }

  async remove(path: string): Promise<void> {
    for (const inner of this.changes.keys())
      if (inner.startsWith(`${path}/`)) await this.change(inner, undefined);
    await this.change(path, { is: 'gone' });
  }

  makeFolder(folder: string): Promise<void> {
    return this.change(folder, { is: 'folder' });
  }

  async copy(from: string, to: string): Promise<void> {
    const origin = this.originOf(from);
    await (origin === undefined
      ? this.write(to, await this.read(from))
      : this.change(to, { is: 'copy', of: origin }));
  }

  async move(from: string, to: string): Promise<void> {
    await this.copy(from, to);
    await this.remove(from);
  }

  private isUnderChange(path: string): boolean {
    return path !== '' && (this.changes.has(path) || this.isUnderChange(parentOf(path)));
  }

  private change(path: string, change: Change | undefined): Promise<void> {
    const sizeOf = (one: Change | undefined): number =>
      one ? ENTRY_BYTES + (one.is === 'file' ? one.length : 0) : 0;
    const growth = sizeOf(change) - sizeOf(this.changes.get(path));
    if (growth > 0 && this.bytes + growth > SCRIPT_LIMITS.scratchBytes) full();
    this.bytes += growth;
    if (change) this.changes.set(path, change);
    else this.changes.delete(path);
    return Promise.resolve();
  }
}

function missing(): never {
  throw new Error('it is not there');
}

function full(): never {
  throw new Error('a simulation has no more room for files');
}
