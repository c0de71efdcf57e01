import { describeBytes, LIMITS } from '../limits';
import { causeOf, error, quote, type Finding } from '../problem';
import {
  affectsPlay,
  compareNames,
  foldFileName,
  foldName,
  isAddress,
  isLitter,
  splitPart,
  withoutExtension,
} from './names';
import { pathsMeantBy } from './pasted-path';
import { closest, didYouMean, MOST_SUGGESTIONS } from './suggest';
import { decodeLines } from './text';

export interface Entry {
  name: string;
  /** A link has the kind of its target, or `outside` if that is not on the card. */
  kind: 'file' | 'folder' | 'outside' | 'other';
}

/** A card's storage. Paths are relative, with `/`, spelt as on disk; the root is the empty path. */
export interface Volume {
  list(folder: string): Promise<Entry[]>;
  size(file: string): Promise<number>;
  read(file: string, range?: ByteRange): Promise<Uint8Array>;
  /** Of the disk that it is on, if it is on one. */
  space?(): Promise<Space | undefined>;
}

export interface Space {
  bytes: number;
  freeBytes: number;
  blockBytes: number;
  /** Empty if it is not known. */
  fileSystem: string;
  isReadOnly: boolean;
}

export interface ByteRange {
  start: number;
  length: number;
}

/** What scripts and the shell change. The folder that a path is in must be there. */
export interface WritableVolume extends Volume {
  /** Replaces the file in one step. */
  write(file: string, bytes: Uint8Array): Promise<void>;
  /** Makes the file if it is not there. */
  writeAt(file: string, at: number | 'end', bytes: Uint8Array): Promise<void>;
  /** A folder goes with all that is in it. */
  remove(path: string): Promise<void>;
  makeFolder(folder: string): Promise<void>;
  copy(from: string, to: string): Promise<void>;
  move(from: string, to: string): Promise<void>;
}

export type Lookup = { found: 'file'; file: string } | { found: 'nothing' | 'outside' };

const MOST_WRITTEN = 10_000;
const MOST_SOUGHT = 10_000;

type Listing = Map<string, Entry[]>;

/** The folders and name of a path as a card writes it. Null if it climbs out of the card. */
function splitPath(written: string): string[] | null {
  const parts: string[] = [];
  for (const part of written.replace(/^(cf|ata|sd|usb\d?):/i, '').split(/[/\\]/)) {
    if (part === '..') {
      if (parts.pop() === undefined) return null;
    } else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

const join = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

/** Finds and reads files by the names that a card uses for them. A folder is listed once, until `forget`. */
export class CardFiles {
  /** The paths below the top folder that have been looked for, each with whether it was found. A folder ends in `/`. */
  readonly sought = new Map<string, boolean>();
  private readonly written = new Set<string>();
  private readonly listings = new Map<string, Promise<Listing>>();
  private suggestions = 0;

  constructor(readonly volume: Volume) {}

  /** What a script or the shell changes must not start the card again. Only the latest need be known. */
  noteWritten(file: string): void {
    const { written } = this;
    written.delete(file);
    for (const oldest of written.add(file)) {
      if (written.size <= MOST_WRITTEN) break;
      written.delete(oldest);
    }
  }

  wasWritten(file: string): boolean {
    return this.written.has(file);
  }

  forget(): void {
    this.listings.clear();
  }

  /** Throws if the card cannot be read at all. */
  async root(): Promise<Entry[]> {
    return [...(await this.listing('')).values()].flat();
  }

  async find(written: string): Promise<Lookup> {
    const parts = splitPath(written);
    if (!parts) return { found: 'outside' };
    const entry = await this.walk(parts);
    if (entry?.kind === 'outside') return { found: 'outside' };
    const path = entry?.name ?? parts.join('/');
    if (parts.length > 1 && affectsPlay(path) && this.sought.size < MOST_SOUGHT)
      this.sought.set(path, entry !== undefined);
    return entry?.kind === 'file' ? { found: 'file', file: entry.name } : { found: 'nothing' };
  }

  /** As `find`, but an address stands for itself, a PDF may name a page, a web page may have a query, and a pasted path finds its file. */
  async findPlayable(written: string): Promise<Lookup> {
    if (isAddress(written)) return { found: 'file', file: written };
    const asWritten = await this.findWithPage(written);
    for (const path of asWritten.found === 'file' ? [] : pathsMeantBy(written)) {
      const lookup = await this.findWithPage(path);
      if (lookup.found === 'file') return lookup;
    }
    return asWritten;
  }

  private async findWithPage(written: string): Promise<Lookup> {
    const { file, page, query } = splitPart(written);
    const part = page === undefined ? query : `#${page}`;
    if (!part) return this.find(written);
    const lookup = await this.find(file);
    return lookup.found === 'file' ? { found: 'file', file: lookup.file + part } : lookup;
  }

  /** What is in a folder, in order, by whole paths and without litter. A change to that is a change to the card. */
  async entriesOf(folder: string): Promise<Entry[]> {
    if (this.sought.size < MOST_SOUGHT) this.sought.set(`${folder}/`, true);
    return (await this.peek(folder)).sort((a, b) => compareNames(nameIn(a.name), nameIn(b.name)));
  }

  /** The same in no order, for a folder that play does not depend on. */
  async peek(folder: string): Promise<Entry[]> {
    return [...(await this.readableListing(folder)).values()]
      .flat()
      .filter(({ name }) => !isLitter(name))
      .map(({ name, kind }) => ({ name: join(folder, name), kind }));
  }

  /** The files whose names begin so, in its folder. */
  async startingWith(start: string): Promise<string[]> {
    const folder = parentOf(start);
    const folded = foldFileName(nameIn(start));
    const found: string[] = [];
    for (const [name, entries] of await this.readableListing(folder))
      if (name.startsWith(folded)) found.push(...entries.map((entry) => join(folder, entry.name)));
    return found.sort(compareNames);
  }

  /** For a card that may have changed since it was loaded: a name that is not found is looked for again. */
  async findAfresh(written: string, only?: 'playable'): Promise<Lookup> {
    const lookup = await (only ? this.findPlayable(written) : this.find(written));
    if (lookup.found !== 'nothing') return lookup;
    this.forget();
    return only ? this.findPlayable(written) : this.find(written);
  }

  /** Of a path that is spelt as on disk. */
  async kindOf(path: string): Promise<Entry['kind'] | 'nothing'> {
    return (await this.walk(path ? path.split('/') : []))?.kind ?? 'nothing';
  }

  /** The files and folders in a folder, in order. Undefined if it is not there. */
  async folder(written: string): Promise<{ path: string; names: string[] } | undefined> {
    const parts = splitPath(written);
    const entry = parts && (await this.walk(parts));
    if (entry?.kind !== 'folder') return undefined;
    const entries = [...(await this.readableListing(entry.name)).values()].flat();
    const names = entries.flatMap(({ name, kind }) => (kind === 'file' || kind === 'folder' ? name : []));
    return { path: entry.name, names: names.sort(compareNames) };
  }

  /** The file that a name which was not found probably means. */
  async suggest(written: string): Promise<string | undefined> {
    const parts = splitPath(written) ?? [];
    const name = parts.pop();
    if (name === undefined || ++this.suggestions > MOST_SUGGESTIONS) return undefined;
    const named = await this.walk(parts);
    const folder = named?.kind === 'folder' ? named.name : '';
    const names = [...(await this.readableListing(folder)).values()]
      .flat()
      .filter((entry) => entry.kind === 'file' && !isLitter(entry.name))
      .map((entry) => entry.name);
    const stems = [foldName(name), foldName(withoutExtension(name))];
    const best =
      names.find((other) => stems.includes(foldName(withoutExtension(other)))) ?? closest(name, names);
    const suggestion = best === undefined ? undefined : join(folder, best);
    return suggestion && foldFileName(suggestion) !== foldFileName([...parts, name].join('/'))
      ? suggestion
      : undefined;
  }

  async isEmpty(file: string): Promise<boolean> {
    return (await this.volume.size(file).catch(() => undefined)) === 0;
  }

  /** The trimmed lines of a text file, or why there are none. */
  async lines(file: string): Promise<string[] | Finding> {
    const bytes = await this.bytes(file, LIMITS.textFileBytes, 'a text file');
    if (!(bytes instanceof Uint8Array)) return bytes;
    return (
      decodeLines(bytes) ??
      error('not-text', `${quote(file)} is not plain text. Save it again as plain text, as Notepad does.`)
    );
  }

  /** `kind` is what the limit is for. A file past it is not read at all. */
  async bytes(file: string, mostBytes: number, kind: string): Promise<Uint8Array | Finding> {
    try {
      const size = await this.volume.size(file);
      if (size <= mostBytes) return await this.volume.read(file);
      const sizes = `${describeBytes(size)}, and the limit for ${kind} is ${describeBytes(mostBytes)}`;
      return error('too-large', `${quote(file)} is ${sizes}. Check that it is the right file, or split it.`);
    } catch (thrown) {
      return unreadable(file, thrown);
    }
  }

  /** Where a file of this name would be written: what is there keeps its spelling. Null if off the card. */
  async placeFor(written: string): Promise<string | null> {
    const parts = splitPath(written);
    if (!parts?.length) return null;
    for (let known = parts.length; ; known--) {
      const entry = await this.walk(parts.slice(0, known));
      if (entry) return entry.kind === 'outside' ? null : parts.slice(known).reduce(join, entry.name);
    }
  }

  /** Why a name that `find` did not find will not play. */
  async explain(written: string, { found }: Lookup): Promise<Finding> {
    if (found === 'outside') return leavesCard(written);
    const fix = didYouMean(await this.suggest(written), 'Copy it onto the card, or mend the name.');
    return error('missing-file', `there is no file ${quote(written)} on the card. ${fix}`);
  }

  /** The entry that `parts` lead to, named by its whole path. */
  private async walk(parts: string[]): Promise<Entry | undefined> {
    let at: Entry = { name: '', kind: 'folder' };
    for (const part of parts) {
      if (at.kind !== 'folder') return at.kind === 'outside' ? at : undefined;
      const matches = (await this.readableListing(at.name)).get(foldFileName(part));
      const entry =
        matches?.find(({ name }) => name === part) ??
        matches?.find(({ name }) => foldName(name) === foldName(part)) ??
        matches?.[0];
      if (!entry) return undefined;
      at = { name: join(at.name, entry.name), kind: entry.kind };
    }
    return at;
  }

  private readableListing(folder: string): Promise<Listing> {
    return this.listing(folder).catch((): Listing => new Map());
  }

  private listing(folder: string): Promise<Listing> {
    const listing = this.listings.get(folder) ?? this.volume.list(folder).then(groupByFoldedName);
    this.listings.set(folder, listing);
    return listing;
  }
}

/** A path as it was written in `folder`, unless it starts at a drive or at the top. */
export const pathFrom = (folder: string, written: string): string =>
  /^([/\\]|\w+:)/.test(written) ? written : join(folder, written);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

export const nameIn = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

function groupByFoldedName(entries: Entry[]): Listing {
  const listing: Listing = new Map();
  for (const entry of entries) {
    const key = foldFileName(entry.name);
    listing.set(key, [...(listing.get(key) ?? []), entry]);
  }
  return listing;
}

export function unreadable(file: string, thrown: unknown): Finding {
  return error(
    'unreadable-file',
    `${quote(file)} cannot be read (${causeOf(thrown)}). Check the stick, and copy the file onto it again.`,
  );
}

export function leavesCard(written: string): Finding {
  return error(
    'outside-card',
    `${quote(written)} leads outside the card, so it is not played. Copy the file itself onto the card.`,
  );
}
