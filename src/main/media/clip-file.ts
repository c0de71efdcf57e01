import { causeOf } from '../../core/problem';
import type { Body } from '../system/body';
import { STOPPED } from '../system/child-process';
import { HUNG, type Job } from './conversion';
import { cacheKey, fingerprint } from './fingerprint';
import { MOST_BETWEEN_KEYFRAMES, watchKeyframes } from './keyframe-watch';
import { FFMPEG_QUIET, type MediaEngine } from './media-engine';
import { inputArguments, type Probe } from './probe';
import {
  canCopy,
  clipStartOf,
  convertRecipe,
  copyRecipe,
  keepingClock,
  seekTimeFor,
  type Recipe,
} from './recipes';
import { gistOf, type Ffmpeg } from './tools';

const READ_ERROR = /Input\/output error|I\/O error|No such device|not connected|connection abort/i;

/** ffmpeg catches a signal to end, and then says nothing at this level of logging. */
const SIGNALLED = /^exit code 255$/;
/** Reading through this much is as quick as seeking. */
const LEAST_LEFT_OUT_SECONDS = 1;

const WENT_AWAY = 'it changed or went away while it was being read';

export interface ClipOwner {
  signal: AbortSignal;
  /** ffmpeg got through the file, but complained of it. */
  damaged(complaint: string): void;
}

/** A file that reaches the stage through ffmpeg: copied into fragments if it can be, else converted. */
export class ClipFile {
  /** Why it was last not served, until the stage has told of that. It says more than the stage can. */
  failure: { cause: string; isOfContent: boolean } | undefined;
  private isCopied = false;
  private mustConvert = false;
  /** How often the decoder has refused it since it last played through. */
  private refusals = 0;
  private content: string | undefined;

  constructor(
    readonly probe: Probe,
    private readonly bytes: number,
    private readonly engine: MediaEngine,
    private readonly owner: ClipOwner,
  ) {}

  /** The stage has no use for the first `from` seconds, and is sent as little of them as may be. */
  async open(from = 0): Promise<Body> {
    const { probe, engine } = this;
    const job = await this.job();
    if (from < LEAST_LEFT_OUT_SECONDS) return engine.converter.open(job);
    const later = await this.job(seekTimeFor(probe, from, this.isCopied));
    return engine.converter.open(job, { from, job: later, clipStart: clipStartOf(probe) });
  }

  /** `from` is where ffmpeg is to begin, in seconds. */
  async job(from = 0): Promise<Job> {
    const { engine } = this;
    const content = (this.content ??= await fingerprint(this.probe.input.path));
    const earlier = from ? undefined : await engine.earlierFfmpeg;
    const likely = earlier && (await this.jobFor(earlier, content, from));
    if (likely && (await engine.converter.cache.find(likely.key, this.owner.signal))) return likely;
    return this.jobFor(await engine.tools.ffmpeg(), content, from);
  }

  /** The file is not at fault, so what is cached is kept and the way of playing is not changed. */
  couldNotBeRead(cause: string): void {
    [this.failure, this.content] = [{ cause, isOfContent: false }, undefined];
  }

  /** Gives whether that is now the content's fault. Once may have been the decoder's own, as when the GPU is reset. */
  wasRefused(): boolean {
    return ++this.refusals > 1;
  }

  playedThrough(): void {
    [this.refusals, this.failure] = [0, undefined];
  }

  /** Gives false if it is converted already. */
  convertFromNowOn(): boolean {
    if (!this.isCopied) return false;
    [this.mustConvert, this.isCopied, this.refusals] = [true, false, 0];
    return true;
  }

  private async jobFor(ffmpeg: Ffmpeg, content: string, from: number): Promise<Job> {
    const { probe, engine } = this;
    const { 'media.longestSide': longestSide, 'media.deinterlace': deinterlace } = engine.settings();
    const options = { ffmpeg, sourceBytes: this.bytes, longestSide, deinterlace };
    const keyOf = ({ output }: Recipe): string => cacheKey(content, ...output);

    let recipe = convertRecipe(probe, options);
    const video = !this.mustConvert && canCopy(probe, engine.codecs) ? probe.video : undefined;
    // A converted copy in the cache means that copying was tried before and did not play.
    const isCopy =
      video !== undefined && !(await engine.converter.cache.find(keyOf(recipe), this.owner.signal));
    if (isCopy) recipe = copyRecipe(probe, video, options);
    this.isCopied = isCopy;
    // The stage turns the picture, for copied and converted clips alike.
    const input = ['-noautorotate', ...(from ? ['-ss', String(from)] : []), ...inputArguments(probe.input)];
    return {
      key: keyOf(recipe),
      mime: recipe.mime,
      estimatedBytes: recipe.estimatedBytes,
      program: ffmpeg.path,
      args: [...FFMPEG_QUIET, ...input, ...recipe.output, ...keepingClock(from), 'pipe:1'],
      signal: this.owner.signal,
      isPartial: from > 0,
      follow: isCopy && this.bytes > MOST_BETWEEN_KEYFRAMES ? watchKeyframes() : () => undefined,
      // After a seek, a decoder complains of frames that refer to others before them.
      verify: (complaints) => this.verify(content, from && !READ_ERROR.test(complaints) ? '' : complaints),
      failed: (thrown) => {
        const cause = gistOf(causeOf(thrown), probe.input.path);
        if (
          [WENT_AWAY, HUNG, STOPPED].includes(cause) ||
          SIGNALLED.test(cause) ||
          READ_ERROR.test(causeOf(thrown))
        )
          this.couldNotBeRead(cause);
        else [this.failure, this.isCopied] = [{ cause, isOfContent: true }, isCopy];
      },
    };
  }

  /** ffmpeg takes a stick pulled in mid-read for the end of the file, and reports success. */
  private async verify(content: string, complaints: string): Promise<void> {
    const { path } = this.probe.input;
    if (READ_ERROR.test(complaints) || (await fingerprint(path).catch(() => '')) !== content) {
      throw new Error(WENT_AWAY);
    }
    if (complaints) this.owner.damaged(gistOf(complaints, path));
  }
}
