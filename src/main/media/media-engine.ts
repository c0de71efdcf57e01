import { join } from 'node:path';
import { Listeners } from '../../core/listeners';
import { problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { USUAL_SCREEN } from '../../core/script/runtime/script-host';
import type { Settings } from '../settings/settings-table';
import { outputOf, startChild } from '../system/child-process';
import { keepSuccess } from '../system/keep-success';
import { Cache } from './cache';
import { Converter } from './converter';
import { KnownFacts } from './known-facts';
import { SILENCE_ARGUMENTS } from './recipes';
import { Tools, type Ffmpeg } from './tools';

/** Raised when what is stored under a key changes its meaning. */
const CACHE_VERSION = 2;

export const FFMPEG_QUIET = ['-nostdin', '-hide_banner', '-v', 'error'];

/** What all cards share: ffmpeg, the cache and the conversions. */
export class MediaEngine {
  readonly tools: Tools;
  readonly converter: Converter;
  readonly known: KnownFacts;
  /** What a page is drawn for. */
  screen = USUAL_SCREEN;
  /** A clip of an open card has gone from the cache, and has to be made again. */
  readonly cacheLosses = new Listeners<undefined>();
  /** What the stage decodes. Until one says, what every Chromium does. */
  codecs: readonly string[] = ['h264', 'vp9', 'av1'];
  readonly silence = keepSuccess(async () =>
    Buffer.from(await this.known.answer(SILENCE_ARGUMENTS.join(' '), () => this.makeSilence()), 'base64'),
  );
  /** The one that an earlier player found, until this one has looked. A clip in the cache need not wait for that. */
  earlierFfmpeg: Promise<Ffmpeg | undefined> | undefined;

  constructor(
    dataDir: string,
    readonly settings: () => Settings,
    readonly report: (problem: Problem) => void,
  ) {
    const warn = (file: string, code: string, message: string): void =>
      report(problemAt(wholeFile(file), warning(code, message)));
    const configured = { ffmpeg: settings()['media.ffmpeg'], ffprobe: settings()['media.ffprobe'] };
    this.tools = new Tools(configured, (message) => warn('settings', 'bad-setting', message));
    this.known = new KnownFacts(join(dataDir, 'cache', 'facts-v1'));
    const folder = join(dataDir, 'cache', `v${CACHE_VERSION}`);
    const cache = new Cache(
      folder,
      () => settings()['media.cacheMegabytes'] * 1024 * 1024,
      () => this.cacheLosses.tell(undefined),
    );
    this.converter = new Converter(cache, (code, message) => warn(folder, code, message));
  }

  /** Finds ffmpeg, so that no clip has to wait for that. If one was found before, that is left until `isCalm`. */
  async findFfmpegAhead(isCalm: Promise<unknown>): Promise<void> {
    const question = `ffmpeg ${this.tools.configured.ffmpeg}`;
    const earlier = await (this.earlierFfmpeg = this.known.recall(question) as Promise<Ffmpeg | undefined>);
    if (earlier) await isCalm;
    // A lack of it is told with the first clip.
    const found = await this.tools.ffmpeg().catch(() => undefined);
    this.earlierFfmpeg = undefined;
    if (found && JSON.stringify(found) !== JSON.stringify(earlier))
      await this.known.remember(question, found);
  }

  private async makeSilence(): Promise<string> {
    const child = startChild((await this.tools.ffmpeg()).path, [
      ...FFMPEG_QUIET,
      ...SILENCE_ARGUMENTS,
      'pipe:1',
    ]);
    return (await outputOf(child)).toString('base64');
  }
}
