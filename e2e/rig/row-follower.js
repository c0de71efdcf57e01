import { readMarker } from './marker.js';

/** Takes back the last sight. */
export const HALF_DRAWN = 'half drawn';
/** Half a refresh of the screen: no real frame is gone so soon. */
const BRIEFEST_FRAME_MS = 8;

const isMixOf = (mixed, before, after) =>
  mixed.every((byte, at) => byte === before[at] || byte === after[at]);

/**
 * Turns readings of one row into sights. The X server can lose the processor in the middle of writing the row,
 * which then reads as a wrong frame or as none. That row is brief, and is all pixels of its two neighbours.
 */
export function rowFollower(tell) {
  let [before, last] = [];
  return (row, at) => {
    if (last?.pixels.equals(row)) return;
    const isBrief = before && at - last.at < BRIEFEST_FRAME_MS;
    if (isBrief && isMixOf(last.pixels, before.pixels, row)) {
      if (last.meaning !== before.meaning) tell(HALF_DRAWN);
      last = before;
    }
    const sight = readMarker(row, row.length / 4);
    const meaning = JSON.stringify(sight);
    if (meaning !== last?.meaning) tell({ at, ...sight });
    [before, last] = [last, { at, meaning, pixels: Buffer.from(row) }];
  };
}
