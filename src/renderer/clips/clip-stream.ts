import { ClipParser } from '../../core/mp4/clip-parser';
import type { Fragment } from '../../core/mp4/segments';
import { SILENCE_ID } from '../../core/stage/messages';
import { mediaUrl } from '../link';

export interface ClipPart {
  fragment: Fragment;
  hasSound: boolean;
}

/** A clip's fragments as they arrive. Reading slowly holds the sender back, so no clip is held whole. */
export async function* readClip(id: string, signal?: AbortSignal): AsyncGenerator<ClipPart> {
  const response = await fetch(mediaUrl(id), { signal });
  if (!response.ok || !response.body) throw new Error(await response.text());
  const body = response.body.getReader();
  const parser = new ClipParser();
  try {
    for (let read = await body.read(); !read.done; read = await body.read()) {
      for (const fragment of parser.push(read.value)) yield { fragment, hasSound: parser.hasSound };
    }
  } finally {
    body.cancel().catch(() => undefined);
  }
}

let silence: Promise<Fragment> | undefined;

async function fetchSilence(): Promise<Fragment> {
  let first: Fragment | undefined;
  for await (const { fragment } of readClip(SILENCE_ID)) first ??= fragment;
  if (!first) throw new Error('ffmpeg made no silence');
  return first;
}

/** Only the overlap of picture and sound plays, so this fills in wherever a video has no sound. */
export function silentFragment(): Promise<Fragment> {
  silence ??= fetchSilence().catch((thrown: unknown) => {
    silence = undefined;
    throw thrown;
  });
  return silence;
}
