import * as z from 'zod/mini';

const index = z.int().check(z.gte(0));

/** Where one part of a show has got to. From all its marks, another player's program can go on as this one would. */
export const mark = z.object({
  part: z.literal(['picks', 'state', 'line', 'music', 'wishes']),
  layer: index,
  /** Which state, or which of the lines that play, counted from 0. */
  nth: index,
  /** When that began, on the group's clock. */
  since: z.number(),
  /** The one that follows if nothing happens. */
  next: z.optional(index),
  /** A number for its file's name. */
  name: z.optional(z.int()),
  /** What else that part needs. It means something only to the same card. */
  more: z.array(z.int()).check(z.maxLength(256)),
});
export type Mark = z.infer<typeof mark>;

/** FNV-1a. It only tells texts apart, and keeps no secret. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export const isSamePart = (a: Mark, b: Mark): boolean => a.part === b.part && a.layer === b.layer;

export const isSameMark = (a: Mark, b: Mark): boolean =>
  isSamePart(a, b) && a.nth === b.nth && Math.abs(a.since - b.since) < 1 && a.more.join() === b.more.join();

/** A show that is led by another card looks this often whether it may move on by itself. */
export const LED_WAIT_MS = 250;
