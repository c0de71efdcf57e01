import { PassThrough } from 'node:stream';
import { FFMPEG_QUIET } from '../media/media-engine';
import { inputArguments, type Probe } from '../media/probe';
import type { Tools } from '../media/tools';
import { startChild } from '../system/child-process';

/** One AC-3 frame, wrapped as IEC 61937 has it, takes the room of 1,536 stereo samples. */
export const BURST = { bytes: 6144, ms: 32 };

/** A clip's AC-3 track, read ahead by a few bursts. */
export class Ac3Bursts {
  private readonly bytes = new PassThrough();
  private readonly closing = new AbortController();
  private taken = 0;

  constructor(tools: Tools, probe: Probe | undefined) {
    // A file that cannot be read fails on the stage too, and is told of there.
    this.start(tools, probe).catch(() => undefined);
  }

  /** Those before it are passed over. Undefined if it has not been read yet, or the track is over. */
  take(index: number): Buffer | undefined {
    let burst: Buffer | null = null;
    while (this.taken <= index) {
      burst = this.bytes.read(BURST.bytes) as Buffer | null;
      if (burst?.length !== BURST.bytes) return undefined;
      this.taken++;
    }
    return burst ?? undefined;
  }

  close(): void {
    this.closing.abort();
  }

  private async start(tools: Tools, probe: Probe | undefined): Promise<void> {
    const { path } = await tools.ffmpeg();
    if (!probe?.audio || this.closing.signal.aborted) return;
    const output = ['-map', `0:${probe.audio.index}`, '-c', 'copy', '-f', 'spdif', 'pipe:1'];
    const child = startChild(path, [...FFMPEG_QUIET, ...inputArguments(probe.input), ...output], {
      isLasting: true,
    });
    this.closing.signal.addEventListener('abort', () => child.kill());
    child.output.pipe(this.bytes);
  }
}
