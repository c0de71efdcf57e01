import { causeOf } from '../../core/problem';
import type { DecodedFormat } from '../decoders/decoder';
import { decoderCommand } from '../decoders/run-decoder';
import type { Body } from '../system/body';
import { STOPPED } from '../system/child-process';
import { HUNG, type Job } from './conversion';
import { cacheKey, fingerprint } from './fingerprint';
import { FFMPEG_QUIET, type MediaEngine } from './media-engine';
import { inputArguments, type Probe } from './probe';
import { gistOf } from './tools';

/** What is to be drawn: a page or photo by our decoder, or the cover of a sound file by ffmpeg. */
export type Drawing =
  { format: DecodedFormat; path: string; page: number } | { format: 'cover'; probe: Probe };

const MOST_SECONDS = 60;
const ESTIMATED_BYTES = 4 * 1024 * 1024;
/** Raised when a decoder draws otherwise. */
const DRAWING_VERSION = '1';

/** A still that reaches the stage as a PNG or JPEG, through the cache. */
export class DrawnPicture {
  /** Why it was last not served, until the stage has told of that. */
  failure: { cause: string; isOfContent: boolean } | undefined;
  private content: string | undefined;

  constructor(
    private readonly drawing: Drawing,
    private readonly engine: MediaEngine,
    private readonly signal: AbortSignal,
  ) {}

  async open(): Promise<Body> {
    return this.engine.converter.open(await this.job());
  }

  couldNotBeRead(cause: string): void {
    [this.failure, this.content] = [{ cause, isOfContent: false }, undefined];
  }

  async job(): Promise<Job> {
    const { drawing, engine, signal } = this;
    const path = drawing.format === 'cover' ? drawing.probe.input.path : drawing.path;
    const [{ path: ffmpeg }, content] = await Promise.all([
      engine.tools.ffmpeg(),
      this.content ?? fingerprint(path),
    ]);
    this.content = content;
    const { screen } = engine;
    const variant = drawing.format === 'pdf' ? JSON.stringify([drawing.page, screen]) : '';
    const command =
      drawing.format === 'cover'
        ? { program: ffmpeg, args: coverArguments(drawing.probe) }
        : decoderCommand({ format: drawing.format, path, draw: { page: drawing.page, screen, ffmpeg } });
    return {
      ...command,
      ...{ signal, mostSeconds: MOST_SECONDS, estimatedBytes: ESTIMATED_BYTES, isPartial: false },
      key: cacheKey(content, drawing.format, DRAWING_VERSION, variant),
      // Chromium tells the two apart by their content.
      mime: 'image/png',
      follow: () => undefined,
      verify: () => Promise.resolve(),
      failed: (thrown) => {
        const isStopped = [STOPPED, HUNG].includes(causeOf(thrown));
        this.failure = {
          cause: isStopped ? 'drawing it took too long, or too much memory' : gistOf(causeOf(thrown), path),
          isOfContent: true,
        };
      },
    };
  }
}

const coverArguments = ({ input, cover }: Probe): string[] => [
  ...FFMPEG_QUIET,
  ...inputArguments(input),
  ...`-map 0:${cover?.index ?? 0} -frames:v 1 -c copy -f image2pipe pipe:1`.split(' '),
];
