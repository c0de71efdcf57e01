import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { compareNames } from '../../core/card/names';
import { makeFolder } from '../system/make-folder';
import { writeAtomically } from '../system/write-atomically';
import type { Stick } from './stick';
import type { StickSubscriber } from './stick-watcher';

const VERSION = 1;
/** A source that has just been opened may take this long to list a stick that never left. */
const RETURN_MS = 10_000;

const storedSchema = z.object({
  version: z.literal(VERSION),
  run: z.string(),
  sticks: z.array(z.tuple([z.string(), z.number()])),
  copy: z.number(),
});

function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The same for every player that one supervisor starts. A kiosk's supervisor may get the same number at each boot. */
const nameOfRun = (): string => `${process.ppid} ${readText('/proc/sys/kernel/random/boot_id').trim()}`;

/** Knows the order in which the sticks came. That outlasts a change of settings and a crash, but not the supervisor. */
export class ArrivalOrder implements StickSubscriber {
  /** Higher is later. Sticks that came together have the same rank. */
  private ranks = new Map<string, number>();
  private copyRank = 0;
  private awaited = { ids: new Set<string>(), untilMs: 0 };
  private saving = Promise.resolve();
  private readonly path: string;

  constructor(
    dataDir: string,
    private readonly run = nameOfRun(),
  ) {
    this.path = join(dataDir, 'run', 'sticks.json');
    try {
      const stored = storedSchema.parse(JSON.parse(readText(this.path)));
      if (stored.run === run) [this.ranks, this.copyRank] = [new Map(stored.sticks), stored.copy];
    } catch {
      // With no order, the first by name plays.
    }
    this.restart();
  }

  rankOf({ id, isCopy }: Stick): number {
    return isCopy ? this.copyRank : (this.ranks.get(id) ?? 0);
  }

  newestFirst(sticks: Stick[]): Stick[] {
    return [...sticks].sort((a, b) => this.rankOf(b) - this.rankOf(a) || compareNames(a.name, b.name));
  }

  onSticks(sticks: Stick[]): void {
    const { ranks, awaited, nextRank } = this;
    const present = new Set(sticks.map(({ id }) => id));
    for (const id of awaited.ids)
      if (present.has(id) || performance.now() > awaited.untilMs) awaited.ids.delete(id);
    const gone = [...ranks.keys()].filter((id) => !present.has(id) && !awaited.ids.has(id));
    const come = [...present].filter((id) => !ranks.has(id));
    for (const id of gone) ranks.delete(id);
    for (const id of come) ranks.set(id, nextRank);
    if (gone.length || come.length) this.save();
  }

  /** A new copy stands just above the stick that it was made from. One that the operator chose stands above all. */
  placeCopy(madeFrom?: Stick): void {
    this.copyRank = madeFrom ? this.rankOf(madeFrom) + 0.5 : this.nextRank;
    this.save();
  }

  restart(): void {
    this.awaited = { ids: new Set(this.ranks.keys()), untilMs: performance.now() + RETURN_MS };
  }

  close(): Promise<void> {
    return this.saving;
  }

  private get nextRank(): number {
    return Math.floor(Math.max(this.copyRank, ...this.ranks.values())) + 1;
  }

  /** A data folder that cannot be written is told of elsewhere. */
  private save(): void {
    const { path, run } = this;
    const text = JSON.stringify({ version: VERSION, run, sticks: [...this.ranks], copy: this.copyRank });
    this.saving = this.saving
      .then(() => makeFolder(dirname(path), 0o700))
      .then(() => writeAtomically(path, text))
      .catch(() => undefined);
  }
}
