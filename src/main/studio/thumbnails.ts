import { buffer } from 'node:stream/consumers';
import { isStream } from '../../core/card/names';
import { hasMovingPicture } from '../../core/media-kinds';
import { FFMPEG_QUIET, type MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import { inputArguments, type Probe } from '../media/probe';
import type { Body } from '../system/body';
import { startChild } from '../system/child-process';

const SCALE = 'scale=trunc(oh*dar/2)*2:144,setsar=1';
/** Many films fade in from black. */
const SECONDS_IN = 2;
const PATIENCE = { timeoutMs: 20_000, niceness: 10 };

/** A still is its own thumbnail. A video's is one frame, made once. */
export class Thumbnails {
  private readonly frames = new WeakMap<Probe, Promise<Buffer>>();

  constructor(
    private readonly library: MediaLibrary,
    private readonly engine: MediaEngine,
  ) {}

  async of(file: string): Promise<Body | undefined> {
    const media = isStream(file) ? null : (await this.library.inspect(file)).media;
    if (media?.kind === 'still') return this.library.open(media.id);
    const probe = media && hasMovingPicture(media) ? this.library.probeOf(media.id) : undefined;
    if (!probe) return undefined;
    const frame = this.frames.get(probe) ?? this.grab(probe, probe.seconds > 3 * SECONDS_IN ? SECONDS_IN : 0);
    this.frames.set(probe, frame);
    return { mime: 'image/jpeg', bytes: await frame };
  }

  private async grab(probe: Probe, seconds: number): Promise<Buffer> {
    const input = [
      ...FFMPEG_QUIET,
      ...(seconds ? ['-ss', String(seconds)] : []),
      ...inputArguments(probe.input),
    ];
    const output = ['-frames:v', '1', '-vf', SCALE, '-q:v', '4', '-f', 'mjpeg', 'pipe:1'];
    const child = startChild((await this.engine.tools.ffmpeg()).path, [...input, ...output], PATIENCE);
    const bytes = await buffer(child.output);
    return bytes.length || !seconds ? bytes : this.grab(probe, 0);
  }
}
