import type { Size } from '../media';
import { hasMovingPicture, isClip, isPage } from '../media-kinds';
import type { Item } from './messages';

/** The most that the stage keeps ready for an input. */
export const POOL = { items: 24, clips: 8, pages: 2, bytes: 192 * 1024 * 1024 };

/** A waiting decoder holds about this many frames, beside the start of the clip itself. */
const DECODER_FRAMES = 8;
const CLIP_START_BYTES = 4 * 1024 * 1024;

/** Items with the same key look and sound the same, so one can be loaded in place of the other. */
export const keyOf = (item: Item): string =>
  JSON.stringify({ ...item, id: 0, follows: false, zeroAt: undefined });

function bytesToHold(item: Item, screen: Size): number {
  if (!isClip(item)) return 4 * screen.width * screen.height;
  const { width, height } = hasMovingPicture(item) ? item.media.size : { width: 0, height: 0 };
  return CLIP_START_BYTES + 1.5 * width * height * DECODER_FRAMES;
}

/** Those that fit in the pool, by key. Earlier ones have the first claim. */
export function fitInPool(items: Item[], screen: Size): Map<string, Item> {
  const fitting = new Map<string, Item>();
  let [clips, pages, bytes] = [0, 0, 0];
  for (const item of items) {
    if (fitting.size === POOL.items) break;
    const [key, cost] = [keyOf(item), bytesToHold(item, screen)];
    if (fitting.has(key) || bytes + cost > POOL.bytes || (isClip(item) && clips === POOL.clips)) continue;
    if (isPage(item) && ++pages > POOL.pages) continue;
    fitting.set(key, item);
    clips += Number(isClip(item));
    bytes += cost;
  }
  return fitting;
}
