import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Log, PlayerEvent } from '../../core/events';
import { problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { Counts, dailyCounts, localDay } from '../../core/report/counts';
import { StandingProblem } from '../../core/standing-problem';
import { readEventLog } from '../store/event-log';
import { VersionedFile } from '../store/versioned-file';
import { plainCause } from '../system/system-errors';

// The file is saved seldom, to spare a flash disk. It says up to when it has counted, and the log has the rest.

const VERSION = 1;
const SAVE_EVERY_MS = 10 * 60_000;
/** Far fewer than the log holds. */
const SAVE_EVERY_EVENTS = 2000;

const storedSchema = z.object({ through: z.string(), counters: dailyCounts });
const loggedCount = z.object({
  type: z.literal('counter'),
  time: z.string().check(z.refine((time) => !Number.isNaN(Date.parse(time)))),
  section: z.string(),
  key: z.string(),
  value: z.number(),
});
type LoggedCount = z.infer<typeof loggedCount>;

const fileIn = (dataDir: string): VersionedFile<z.infer<typeof storedSchema>> =>
  new VersionedFile(join(dataDir, 'counts.json'), VERSION, storedSchema);

const idOf = ({ time, section, key, value }: LoggedCount): string =>
  JSON.stringify([time, section, key, value]);

/** Those that the log has after the last that was saved. That goes by their order, as the clock may have been set back. */
async function loggedAfter(dataDir: string, through: string): Promise<LoggedCount[]> {
  let [later, hasPassed]: [LoggedCount[], boolean] = [[], false];
  for await (const line of readEventLog(dataDir, '"counter"')) {
    const count = loggedCount.safeParse(line).data;
    if (count?.time === through) [later, hasPassed] = [[], true];
    else if (count && (hasPassed || count.time > through)) later.push(count);
  }
  return later;
}

async function read(dataDir: string, report: (problem: Problem) => void): Promise<[Counts, LoggedCount[]]> {
  const file = fileIn(dataDir);
  const stored = await file.read().catch((thrown: unknown) => {
    const message = `this file cannot be read: ${plainCause(thrown)}. What the log still holds is counted. A player keeps the file aside, with "damaged" in its name.`;
    report(problemAt(wholeFile(file.path), warning('bad-counts', message)));
    return undefined;
  });
  return [new Counts(stored?.counters), await loggedAfter(dataDir, stored?.through ?? '').catch(() => [])];
}

function addAll(counts: Counts, logged: LoggedCount[]): Counts {
  for (const count of logged) counts.add(count, localDay(new Date(count.time)));
  return counts;
}

/** All that has been counted, whether a player is running or not. */
export const readCounts = async (dataDir: string, report: (problem: Problem) => void): Promise<Counts> =>
  addAll(...(await read(dataDir, report)));

/** Keeps the daily counts of a running player. It reads nothing until it is asked to, or has something to save. */
export class CountsStore {
  /** Rises with each change. */
  edition = 0;
  private readonly file;
  private readonly problem: StandingProblem;
  private loading: Promise<Counts> | undefined;
  private counts: Counts | undefined;
  /** Heard before the loading was over. The log may have them too. */
  private early: LoggedCount[] = [];
  private through = '';
  private isUnsaved = false;
  private isDamaged = false;
  private events = 0;
  private readonly timer = setInterval(() => void this.save(), SAVE_EVERY_MS).unref();

  constructor(
    private readonly dataDir: string,
    private readonly log: Log,
  ) {
    this.file = fileIn(dataDir);
    this.problem = new StandingProblem(log, this.file.path);
  }

  /** `wallTime` is the one that the log has for it. */
  onEvent(event: PlayerEvent, wallTime: number): void {
    if (event.type === 'counter') {
      const count = { ...event, time: (this.through = new Date(wallTime).toISOString()) };
      if (this.counts) addAll(this.counts, [count]);
      else this.early.push(count);
      [this.isUnsaved, this.edition] = [true, this.edition + 1];
    }
    if (++this.events % SAVE_EVERY_EVENTS === 0) void this.save();
  }

  load(): Promise<Counts> {
    return (this.loading ??= this.readAll());
  }

  async save(): Promise<void> {
    const counts = await this.load();
    if (!this.isUnsaved) return;
    try {
      if (this.isDamaged) await this.file.putAside();
      this.isUnsaved = this.isDamaged = false;
      await this.file.save({ through: this.through, counters: counts.daily });
      this.problem.clear();
    } catch (thrown) {
      this.isUnsaved = true;
      const message = `the counts cannot be saved: ${plainCause(thrown)}. Counting goes on, and saving is tried again.`;
      this.problem.raise('counts-unwritable', message);
    }
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    if (this.isUnsaved) await this.save();
  }

  private async readAll(): Promise<Counts> {
    const [counts, logged] = await read(this.dataDir, (problem) => {
      this.isDamaged = true;
      this.log({ type: 'problem', ...problem });
    });
    const early = this.early.splice(0);
    const heard = new Set(early.map(idOf));
    const earlier = logged.filter((count) => !heard.has(idOf(count)));
    this.through ||= earlier.at(-1)?.time ?? '';
    this.isUnsaved ||= earlier.length > 0;
    this.edition++;
    return (this.counts = addAll(counts, [...earlier, ...early]));
  }
}
