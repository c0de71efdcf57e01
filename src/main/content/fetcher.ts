import { createHash, type KeyObject } from 'node:crypto';
import { Allowance } from '../../core/allowance';
import type { Clock } from '../../core/clock';
import { bytesOf, isDue } from '../../core/content/revision';
import { describeSize } from '../../core/size';
import { RESERVE_BYTES } from '../keep/kept-store';
import type { BytePace } from '../store/file-tree';
import { NotThere } from '../streams/fetch-address';
import type { SystemProxy } from '../streams/proxy';
import { freeBytesIn } from '../system/free-space';
import { makeFolder } from '../system/make-folder';
import { ContentSource } from './content-source';
import type { ContentStore, StoredRevision } from './content-store';
import {
  ContentFault,
  MANIFEST,
  readRevision,
  refuse,
  revisionPath,
  type SignedRevision,
} from './signed-revision';

/** Of what is fetched and read back together. Faster would take frames from a film on a small PC. */
const PACE = { bytesAMs: 40_000, bytesAtOnce: 4 * 1024 * 1024 };
/** Of revisions that wait for their time. */
const MOST_AHEAD = 9;

export function paceOf(clock: Clock, signal: AbortSignal): BytePace {
  const allowance = new Allowance(clock, PACE.bytesAtOnce, PACE.bytesAMs);
  return async (bytes) => {
    const restMs = allowance.spend(bytes, Infinity);
    if (restMs) await new Promise<void>((resolve) => clock.after(restMs, resolve));
    signal.throwIfAborted();
  };
}

/** Brings revisions from one web folder into the store. All that it throws for a reason outside is `ContentFault`. */
export class Fetcher {
  /** Stands for the address and key, with no password. */
  readonly id: string;
  private readonly source: ContentSource;
  private latest: SignedRevision | undefined;

  constructor(
    address: string,
    private readonly key: KeyObject,
    private readonly parts: { store: ContentStore; clock: Clock; systemProxy?: SystemProxy | undefined },
  ) {
    const place = address.replace(/(?<=:\/\/)[^/]*@|\?.*|[/\\]$/g, '');
    const keyBytes = key.export({ format: 'der', type: 'spki' });
    this.id = createHash('sha256').update(place).update(keyBytes).digest('hex').slice(0, 32);
    this.source = new ContentSource(address, parts.clock, parts.systemProxy);
  }

  /** The revisions that `newest`, which is stored, is to be followed by: the one that is due, and those that wait. */
  async findNewer(newest: SignedRevision | undefined, signal: AbortSignal): Promise<SignedRevision[]> {
    const text = await this.source.readText(MANIFEST, signal).catch((thrown: unknown) => {
      if (!(thrown instanceof NotThere)) throw thrown;
      const fix = 'Publish a card there, or check the address';
      throw new ContentFault('content-unreachable', `it has no ${MANIFEST}: ${thrown.message}. ${fix}`);
    });
    const latest = (this.latest = text === this.latest?.text ? this.latest : readRevision(text, this.key));
    const held = newest?.revision ?? 0;
    if (latest.revision === held && latest.publishedAt === newest?.publishedAt) return [];
    if (latest.revision <= held)
      refuse(
        `it offers revision ${latest.revision}, which is not newer than revision ${held} that this player has. If the folder was begun anew, publish with --revision ${held + 1}`,
      );
    const newer = [latest];
    for (let one = latest; !isDue(one, this.parts.clock.wallTime()) && newer.length <= MOST_AHEAD;) {
      const earlier = (one.before ?? 0) > held && (await this.readEarlier(one.before ?? 0, signal));
      if (!earlier) break;
      newer.unshift((one = earlier));
    }
    return newer;
  }

  /** `progress` runs from 0 to 1. */
  async fetch(
    manifest: SignedRevision,
    stored: StoredRevision[],
    signal: AbortSignal,
    progress: (share: number) => void,
  ): Promise<StoredRevision> {
    const { store, clock } = this.parts;
    const places = await store.findStored(manifest.files, stored);
    const missing = [
      ...new Map(manifest.files.flatMap((file) => (places.has(file) ? [] : [[file.sha256, file]]))).values(),
    ];
    await store.downloads.keepOnly(missing);
    await makeFolder(store.folders.folder);
    let short = RESERVE_BYTES - (await freeBytesIn(store.folders.folder));
    for (const file of missing) short += await store.downloads.lacks(file);
    if (short > 0) throw new NoRoom(`the player's disk lacks ${describeSize(short)} for it`);
    const [toDo, pace] = [bytesOf(missing), paceOf(clock, signal)];
    let done = 0;
    for (const file of missing) {
      const reached = (bytes: number): void => progress((done + bytes) / toDo);
      await store.downloads.fetch(file, { source: this.source, signal, pace, reached });
      done += file.bytes;
    }
    const added = await store.add(manifest, this.id, places);
    await store.downloads.keepOnly([]).catch(() => undefined);
    return added;
  }

  /** Undefined if the folder no longer keeps it. */
  private async readEarlier(revision: number, signal: AbortSignal): Promise<SignedRevision | undefined> {
    try {
      const earlier = readRevision(await this.source.readText(revisionPath(revision), signal), this.key);
      return earlier.revision === revision
        ? earlier
        : refuse(`its ${revisionPath(revision)} is another revision`);
    } catch (thrown) {
      if (thrown instanceof NotThere) return undefined;
      throw thrown;
    }
  }
}

export class NoRoom extends ContentFault {
  constructor(cause: string) {
    super('content-no-room', `${cause}. Free some space, or make the card smaller`);
  }
}
