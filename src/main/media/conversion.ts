import { WakeUp } from '../../core/wake-up';
import { asBreakOfBody } from '../system/body';
import { startChild, type Child } from '../system/child-process';
import type { CacheWriter } from './cache';

export interface Job {
  key: string;
  mime: string;
  estimatedBytes: number;
  program: string;
  args: string[];
  env?: Record<string, string>;
  /** For a program that gives nothing until it is done. It is ended once the stage has waited this long, and not sooner. */
  mostSeconds?: number;
  signal: AbortSignal;
  /** It leaves out the beginning, so it is not stored. */
  isPartial: boolean;
  /** Is given the output as it comes. Throws if there is no use in going on. */
  follow(chunk: Buffer): void;
  /** Given what ffmpeg complained of. Throws if the result is not to be trusted. */
  verify(complaints: string): Promise<void>;
  failed(thrown: unknown): void;
}

export interface ConversionHost {
  /** Resolves when the conversion may use the processor. */
  turnOf(conversion: Conversion): Promise<void>;
  demandChanged(): void;
  /** Throws if the result cannot be stored. */
  createWriter(job: Job): Promise<CacheWriter>;
  couldNotStore(job: Job, thrown: unknown): void;
  /** How many seconds ffmpeg may give nothing while the stage waits for it. */
  patienceFor(job: Job): number;
  hung(job: Job): void;
}

/** Not even what has been made so far is to be played. */
export class UselessOutput extends Error {}

export const HUNG = 'ffmpeg stood still';

const READ_BYTES = 256 * 1024;
/** Both are below the stage, so that converting never costs a frame. */
const NICENESS = { wanted: 10, ahead: 19 };
/** What is made ahead gets only the time that is left over, which on a busy machine is little. */
const AHEAD_TIMES_AS_LONG = 10;

/**
 * One run of ffmpeg, written to the cache and read while it grows. If the cache will take no more,
 * a reader carries on straight from ffmpeg, so a full disk stops nothing.
 */
export class Conversion {
  /** Whether the result is in the cache. Never rejects. */
  readonly stored: Promise<boolean>;
  written = 0;
  /** How many readers have caught up and are waiting. */
  starving = 0;
  readers = 0;
  private state: 'running' | 'whole' | 'unstored' | 'failed' = 'running';
  private readonly wakeUp = new WakeUp();
  private writer: CacheWriter | undefined;
  private child: Child | undefined;
  private chunks: AsyncIterator<Buffer> | undefined;
  private unwritten: Buffer | undefined;
  private isUseless = false;
  private heir: object | undefined;

  constructor(
    readonly job: Job,
    private readonly host: ConversionHost,
  ) {
    this.stored = this.run();
  }

  get isRunning(): boolean {
    return this.state === 'running';
  }

  read(): ReadableStream<Uint8Array> {
    const reader = { position: 0, isOpen: true };
    const leave = (): void => {
      if (reader.isOpen) this.readers--;
      reader.isOpen = false;
      this.wakeUp.notify();
      this.releaseIfUnused();
    };
    this.readers++;
    return new ReadableStream({
      pull: async (controller) => {
        const chunk = await this.nextFor(reader).catch((thrown: unknown) => {
          leave();
          throw asBreakOfBody(thrown);
        });
        if (!reader.isOpen) return;
        if (chunk) controller.enqueue(chunk);
        else {
          leave();
          controller.close();
        }
      },
      cancel: leave,
    });
  }

  private async nextFor(reader: { position: number; isOpen: boolean }): Promise<Buffer | undefined> {
    const canGoOn = (): boolean => reader.position < this.written || !this.isRunning || !reader.isOpen;
    if (!canGoOn()) {
      this.starving++;
      this.host.demandChanged();
      await this.wakeUp.until(canGoOn);
      this.starving--;
      this.host.demandChanged();
    }
    if (!reader.isOpen) return undefined;
    if (this.isUseless) throw new Error('the conversion was given up');
    if (this.writer && reader.position < this.written) {
      const buffer = Buffer.allocUnsafeSlow(Math.min(READ_BYTES, this.written - reader.position));
      const { bytesRead } = await this.writer.file.read(buffer, 0, buffer.length, reader.position);
      if (!bytesRead) throw new Error('the conversion was cut short in the cache');
      reader.position += bytesRead;
      return buffer.subarray(0, bytesRead);
    }
    if (this.state === 'whole') return undefined;
    if (this.state === 'failed' || (this.heir ??= reader) !== reader)
      throw new Error('the conversion broke off');
    const { unwritten } = this;
    this.unwritten = undefined;
    return unwritten ?? this.nextFromFfmpeg();
  }

  private async nextFromFfmpeg(): Promise<Buffer | undefined> {
    const { program, args, signal, env } = this.job;
    try {
      this.child ??= startChild(program, args, {
        signal,
        env,
        isLasting: true,
        niceness: this.readers ? NICENESS.wanted : NICENESS.ahead,
      });
      this.chunks ??= this.child.output[Symbol.asyncIterator]();
      const next = await this.unlessHung(this.chunks.next());
      if (!next.done) {
        this.job.follow(next.value);
        return next.value;
      }
      await this.job.verify(await this.child.finished);
      return undefined;
    } catch (thrown) {
      if (!signal.aborted && (this.isRunning || this.readers)) this.job.failed(thrown);
      [this.state, this.isUseless] = ['failed', thrown instanceof UselessOutput];
      throw thrown;
    }
  }

  private unlessHung<Result>(output: Promise<Result>): Promise<Result> {
    let [seconds, timer]: [number, NodeJS.Timeout?] = [0];
    const hang = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        const { mostSeconds } = this.job;
        if (this.starving > 0 || this.heir !== undefined) seconds++;
        else if (mostSeconds) seconds += 1 / AHEAD_TIMES_AS_LONG;
        if (seconds < (mostSeconds ?? this.host.patienceFor(this.job))) return;
        reject(new Error(HUNG));
        this.host.hung(this.job);
        this.child?.kill();
      }, 1000);
    });
    return Promise.race([output, hang]).finally(() => clearInterval(timer));
  }

  private async run(): Promise<boolean> {
    try {
      const writer = (this.writer = await this.host.createWriter(this.job));
      for (;;) {
        // ffmpeg blocks while its output is not read, which pauses it on any system.
        await this.host.turnOf(this);
        this.unwritten = await this.nextFromFfmpeg();
        if (!this.unwritten) break;
        await writer.append(this.unwritten);
        this.written += this.unwritten.length;
        this.wakeUp.notify();
      }
      await writer.commit();
      this.state = 'whole';
    } catch (thrown) {
      if (this.isRunning) {
        this.state = 'unstored';
        this.host.couldNotStore(this.job, thrown);
      }
      await this.writer?.abandon();
    }
    this.wakeUp.notify();
    this.releaseIfUnused();
    return this.state === 'whole';
  }

  private releaseIfUnused(): void {
    if (this.isRunning || this.readers) return;
    this.child?.kill();
    void this.writer?.file.close().catch(() => undefined);
  }
}
