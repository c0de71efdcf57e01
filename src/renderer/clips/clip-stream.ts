import { ClipParser } from '../../core/mp4/clip-parser';
import type { Fragment } from '../../core/mp4/segments';
import { SILENCE_ID } from '../../core/stage/messages';
import { mediaUrl } from '../page/link';

export interface ClipPart {
  fragment: Fragment;
  hasSound: boolean;
  hasSurround: boolean;
  /** Seconds that were left out just before it. */
  skipped?: number;
}

/** A clip's fragments as they arrive. Reading slowly holds the sender back, so no clip is held whole. */
export class ClipStream {
  private body: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
  private position = 0;
  /** Known for a stored clip, which alone can be taken up in the middle. */
  private length: number | undefined;

  constructor(
    private readonly id: string,
    private readonly signal?: AbortSignal,
  ) {}

  async *parts(): AsyncGenerator<ClipPart> {
    const parser = new ClipParser();
    try {
      while (this.position !== this.length) {
        this.body ??= await this.open();
        const { value } = await this.body.read();
        if (!value) return;
        this.position += value.length;
        for (const fragment of parser.push(value))
          yield { fragment, hasSound: parser.hasSound, hasSurround: parser.hasSurround };
      }
    } finally {
      this.hangUp();
    }
  }

  /** Lets go of the connection until more is wanted. A browser has only six, and more clips than that may wait. */
  rest(): void {
    if (this.length !== undefined) this.hangUp();
  }

  private hangUp(): void {
    this.body?.cancel().catch(() => undefined);
    this.body = undefined;
  }

  private async open(): Promise<ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>> {
    const { position, signal } = this;
    const response = await fetch(mediaUrl(this.id), { signal, headers: { Range: `bytes=${position}-` } });
    if (!response.ok || !response.body) throw new Error(await response.text());
    const length = Number(response.headers.get('Content-Range')?.split('/')[1]) || undefined;
    if (position && length !== this.length) throw new Error('it changed while it was waiting');
    this.length = length;
    return response.body.getReader();
  }
}

let silence: Promise<Fragment[]> | undefined;

async function fetchSilence(): Promise<Fragment[]> {
  const fragments: Fragment[] = [];
  for await (const { fragment } of new ClipStream(SILENCE_ID).parts()) fragments.push(fragment);
  return fragments;
}

/** Only the overlap of picture and sound plays, so this fills in wherever a video has no sound. */
export async function silentFragment(isSurround = false): Promise<Fragment> {
  try {
    const first = (await (silence ??= fetchSilence())).find(({ track }) => track.isSurround === isSurround);
    if (!first) throw new Error('ffmpeg made no silence');
    return first;
  } catch (thrown) {
    silence = undefined;
    throw thrown;
  }
}
