import { createHash } from 'node:crypto';
import { causeOf } from '../../core/problem';
import { STOPPED } from '../system/child-process';
import { HUNG, type Job } from './conversion';
import { fingerprint } from './fingerprint';
import { FFMPEG_QUIET, type MediaEngine } from './media-engine';
import { inputArguments, type Probe } from './probe';
import { canCopy, convertRecipe, copyRecipe, type Recipe } from './recipes';
import { gistOf } from './tools';

const READ_ERROR = /Input\/output error|I\/O error|No such device|not connected|connection abort/i;

const WENT_AWAY = 'it changed or went away while it was being read';

export interface ClipOwner {
  signal: AbortSignal;
  /** ffmpeg got through the file, but complained of it. */
  damaged(complaint: string): void;
}

/** A file that reaches the stage through ffmpeg: copied into fragments if it can be, else converted. */
export class ClipFile {
  /** Why its last conversion failed. */
  failure: string | undefined;
  private lastJob: { key: string; isCopy: boolean } | undefined;
  private mustConvert = false;
  private content: string | undefined;

  constructor(
    readonly probe: Probe,
    private readonly bytes: number,
    private readonly engine: MediaEngine,
    private readonly owner: ClipOwner,
  ) {}

  async job(): Promise<Job> {
    const { probe, engine } = this;
    const [ffmpeg, content] = await Promise.all([
      engine.tools.ffmpeg(),
      this.content ?? fingerprint(probe.input.path),
    ]);
    this.content = content;
    const options = { ffmpeg, sourceBytes: this.bytes, longestSide: engine.settings()['media.longestSide'] };
    const keyOf = ({ output }: Recipe): string =>
      createHash('sha256')
        .update([content, ...output].join('\n'))
        .digest('hex')
        .slice(0, 32);

    let recipe = convertRecipe(probe, options);
    const video = !this.mustConvert && canCopy(probe, engine.codecs) ? probe.video : undefined;
    // A converted copy in the cache means that copying was tried before and did not play.
    const isCopy =
      video !== undefined && !(await engine.converter.cache.find(keyOf(recipe), this.owner.signal));
    if (isCopy) recipe = copyRecipe(probe, video, options);
    const key = keyOf(recipe);
    this.lastJob = { key, isCopy };
    // The stage turns the picture, for copied and converted clips alike.
    const input = ['-noautorotate', ...inputArguments(probe.input)];
    return {
      key,
      mime: recipe.mime,
      estimatedBytes: recipe.estimatedBytes,
      program: ffmpeg.path,
      args: [...FFMPEG_QUIET, ...input, ...recipe.output, 'pipe:1'],
      signal: this.owner.signal,
      verify: (complaints) => this.verify(content, complaints),
      failed: (thrown) => {
        const cause = gistOf(causeOf(thrown), probe.input.path);
        if ([WENT_AWAY, HUNG, STOPPED].includes(cause) || READ_ERROR.test(causeOf(thrown)))
          this.couldNotBeRead(cause);
        else this.failure = cause;
      },
    };
  }

  /** The file is not at fault, so what is cached is kept and the way of playing is not changed. */
  couldNotBeRead(cause: string): void {
    this.failure = cause;
    this.lastJob = this.content = undefined;
  }

  /** Forgets a result that did not play. Gives true if there is another way to try. */
  discardResult(): boolean {
    const { lastJob } = this;
    this.failure = this.lastJob = undefined;
    if (lastJob) void this.engine.converter.cache.remove(lastJob.key);
    this.mustConvert ||= lastJob?.isCopy ?? false;
    return lastJob?.isCopy ?? false;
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
