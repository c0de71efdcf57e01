import { WakeUp } from '../../core/wake-up';
import type { Body, ServedFile } from '../system/body';
import { errorCode, plainCause } from '../system/system-errors';
import { CacheAtLimit, type Cache, type CacheWriter } from './cache';
import { clipFrom } from './clip-from';
import { Conversion, type ConversionHost, type Job } from './conversion';

const RETRY_STORING_MS = 10 * 60 * 1000;
/** Less than the stage's own, so that its next try does not meet the same ffmpeg. */
const FIRST_PATIENCE_SECONDS = 8;

/** Gives converted media from the cache, or as it is made. What the stage is waiting for goes first. */
export class Converter implements ConversionHost {
  private readonly running = new Set<Conversion>();
  private readonly wakeUp = new WakeUp();
  /** Clips that outgrew the cache. Trying again on every loop would only wear the disk. */
  private readonly outgrown = new Set<string>();
  private readonly hangs = new Map<string, number>();

  constructor(
    readonly cache: Cache,
    private readonly warn: (code: string, message: string) => void,
  ) {}

  /** Roughly how far the oldest conversion has got, from 0 to 1. */
  get progress(): number {
    const [oldest] = this.running;
    return oldest ? Math.min(0.99, oldest.written / (oldest.job.estimatedBytes || Infinity)) : 0;
  }

  /** `later` makes the clip from `from` seconds on, for when it is not in the cache. */
  async open(job: Job, later?: { from: number; job: Job; clipStart: number }): Promise<Body> {
    const { mime } = job;
    const file = await this.openStored(job);
    if (!later) return file ? { mime, file } : { mime, stream: this.conversionFor(job).read() };
    try {
      if (file) return { mime, ...(await clipFrom(file, later.from)) };
    } catch {
      // It was damaged, or has no index. ffmpeg can find the place in the source.
      await file?.close();
    }
    return { mime, clipStart: later.clipStart, stream: new Conversion(later.job, this).read() };
  }

  /** Gives whether the result is now in the cache. */
  async store(job: Job): Promise<boolean> {
    const file = await this.openStored(job);
    await file?.close();
    return file !== undefined || this.conversionFor(job).stored;
  }

  turnOf(conversion: Conversion): Promise<void> {
    return this.wakeUp.until(() => {
      const all = [...this.running];
      if (conversion.starving || conversion.job.signal.aborted) return true;
      return (
        !all.some(({ starving }) => starving) && conversion === (all.find(({ readers }) => readers) ?? all[0])
      );
    });
  }

  demandChanged(): void {
    this.wakeUp.notify();
  }

  createWriter({ key, estimatedBytes, signal, isPartial }: Job): Promise<CacheWriter> {
    if (isPartial || signal.aborted || this.outgrown.has(key)) return Promise.reject(new Skipped());
    return this.cache.create(key, estimatedBytes, signal);
  }

  /** It grows with each hang until the clip is made, as the machine may only be slow. */
  patienceFor({ key }: Job): number {
    return FIRST_PATIENCE_SECONDS * 4 ** (this.hangs.get(key) ?? 0);
  }

  hung({ key }: Job): void {
    this.hangs.set(key, (this.hangs.get(key) ?? 0) + 1);
  }

  couldNotStore({ key, signal }: Job, thrown: unknown): void {
    if (thrown instanceof Skipped || signal.aborted) return;
    // The cache was emptied after its folder had been made, which says nothing about the next try.
    if (errorCode(thrown) === 'ENOENT' && (thrown as NodeJS.ErrnoException).syscall !== 'mkdir') return;
    this.outgrown.add(key);
    setTimeout(() => this.outgrown.delete(key), RETRY_STORING_MS).unref();
    const effect = 'Clips that are not in it still play, but are converted each time.';
    if (thrown instanceof CacheAtLimit) {
      this.warn('cache-full', `this card does not fit in the cache. ${effect} Raise media.cacheMegabytes.`);
    } else {
      const fix = 'Free some space, make the folder writable, or choose another with --data-dir.';
      this.warn('cache-unwritable', `the cache cannot be written: ${plainCause(thrown)}. ${effect} ${fix}`);
    }
  }

  private openStored({ key, signal }: Job): Promise<ServedFile | undefined> {
    return this.cache.open(key, signal, () =>
      this.warn('cache-damaged', 'a converted clip in the cache was damaged, and is made again.'),
    );
  }

  private conversionFor(job: Job): Conversion {
    const live = [...this.running].find((c) => c.job.key === job.key && c.isRunning && !c.job.signal.aborted);
    if (live) return live;
    const conversion = new Conversion(job, this);
    const notify = (): void => this.wakeUp.notify();
    this.running.add(conversion);
    job.signal.addEventListener('abort', notify);
    void conversion.stored.then((isStored) => {
      if (isStored) this.hangs.delete(job.key);
      job.signal.removeEventListener('abort', notify);
      this.running.delete(conversion);
      notify();
    });
    return conversion;
  }
}

class Skipped extends Error {}
