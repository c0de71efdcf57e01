import { ClipParser } from '../../core/mp4/clip-parser';
import type { Fragment } from '../../core/mp4/segments';
import { causeOf } from '../../core/problem';
import { CLIP_START_HEADER, SILENCE_ID } from '../../core/stage/messages';
import { mediaUrl } from '../page/link';

export interface ClipPart {
  fragment: Fragment;
  hasSound: boolean;
  hasSurround: boolean;
  /** Where the clip's beginning was not sent: the time of its first frame. */
  clipStart: number | undefined;
  /** On the first part of a clip that is taken up: the seconds left out before it, and how far into it to begin. */
  opening?: { skipped: number; beginAt: number };
}

/** The clip's bytes did not come, which says nothing about whether they play. */
export class BrokenTransfer extends Error {}

/** Chromium may take in all that it has asked for at once, so a stored clip is asked for in ranges of this size. */
const RANGE_BYTES = { first: 512 * 1024, later: 2 * 1024 * 1024 };

/** A clip's fragments as they arrive. Reading slowly holds the sender back, so no clip is held whole. */
export class ClipStream {
  private body: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
  private position = 0;
  /** Known for a stored clip, which alone can be taken up in the middle. */
  private length: number | undefined;
  private rangeEnd = 0;
  private clipStart: number | undefined;

  constructor(
    private readonly id: string,
    private readonly signal?: AbortSignal,
    /** Seconds that are not wanted. */
    private readonly from = 0,
  ) {}

  async *parts(): AsyncGenerator<ClipPart> {
    const parser = new ClipParser();
    try {
      while (this.position !== this.length) {
        // All of the range has come, so there is no need to wait for word of its end.
        if (this.position === this.rangeEnd) this.rest();
        const value = await this.read();
        // Electron ends a body that has failed as if it were whole.
        if (!value && (this.length !== undefined || !parser.isWhole))
          throw new BrokenTransfer('it broke off');
        if (!value) return;
        this.position += value.length;
        for (const fragment of parser.push(value))
          yield {
            fragment,
            hasSound: parser.hasSound,
            hasSurround: parser.hasSurround,
            clipStart: this.clipStart,
          };
      }
    } finally {
      this.hangUp();
    }
  }

  /** Lets go of the connection until more is wanted. A browser has only six, and more clips than that may wait. */
  rest(): void {
    if (this.length !== undefined) this.hangUp();
  }

  private async read(): Promise<Uint8Array | undefined> {
    try {
      this.body ??= await this.open();
      return (await this.body.read()).value;
    } catch (thrown) {
      throw new BrokenTransfer(causeOf(thrown));
    }
  }

  private hangUp(): void {
    this.body?.cancel().catch(() => undefined);
    this.body = undefined;
  }

  private async open(): Promise<ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>> {
    const { position, signal } = this;
    const url = mediaUrl(this.id) + (this.from ? `?from=${this.from}` : '');
    this.rangeEnd = position + (position ? RANGE_BYTES.later : RANGE_BYTES.first);
    const response = await fetch(url, {
      signal,
      headers: { Range: `bytes=${position}-${this.rangeEnd - 1}` },
    });
    if (!response.ok || !response.body) throw new Error(await response.text());
    const length = Number(response.headers.get('Content-Range')?.split('/')[1]) || undefined;
    if (position && length !== this.length) {
      void response.body.cancel();
      throw new Error('it changed while it was being read');
    }
    this.length = length;
    this.clipStart = Number(response.headers.get(CLIP_START_HEADER)) || undefined;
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
