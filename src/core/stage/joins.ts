import type { Size } from '../media';
import { hasMovingPicture, isClip } from '../media-kinds';
import { placeVideo } from './geometry';
import { isStreamItem, type ClipItem, type Item, type VideoItem } from './messages';
import { routeOf, type Routing } from './sound';

/** Shapes this close, such as 854x480 and 1280x720, are the same to the eye. */
const SAME_WITHIN = 0.005;

function haveSameShape(a: VideoItem, b: VideoItem, screen: Size): boolean {
  const place = ({ media, viewMode, canvas }: VideoItem): Size =>
    placeVideo(media.size, viewMode, canvas, screen);
  const isClose = (side: keyof Size): boolean => Math.abs(place(a)[side] / place(b)[side] - 1) < SAME_WITHIN;
  const isInSameZone = JSON.stringify(a.zone) === JSON.stringify(b.zone);
  return isInSameZone && a.media.rotation === b.media.rotation && isClose('width') && isClose('height');
}

/**
 * Whether `next` goes on the same timeline as `item`. A video of another shape does not: the page is
 * laid out on one thread and video is shown on another, so a frame would appear in the wrong shape.
 * Nor does a clip for another sound device, or a stream, which hls.js feeds.
 */
export function joins(item: Item, next: Item, screen: Size, routing: Routing): next is ClipItem {
  if (!isClip(item) || next.kind !== item.kind || !next.follows) return false;
  if (isStreamItem(item) || isStreamItem(next)) return false;
  if (JSON.stringify(routeOf(item, routing)) !== JSON.stringify(routeOf(next, routing))) return false;
  return !hasMovingPicture(item) || !hasMovingPicture(next) || haveSameShape(item, next, screen);
}
