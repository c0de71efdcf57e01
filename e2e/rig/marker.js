// Test media carry their clip and frame number as a row of blocks across their middle. No block is
// black, so the row also shows where the picture's edges are, and when there is no picture at all.

const [CLIP_BITS, FRAME_BITS] = [5, 13];
export const BLOCKS = CLIP_BITS + FRAME_BITS + 2;
const [GUARD, ZERO, ONE] = [150, 70, 235];
const BLACK_BELOW = 25;

export function markerBlocks(clip, frame) {
  const number = (clip << FRAME_BITS) | (frame % 2 ** FRAME_BITS);
  const bits = Array.from({ length: BLOCKS - 2 }, (_, bit) => ((number >> bit) & 1 ? ONE : ZERO));
  return [GUARD, ...bits, GUARD];
}

/** What one row of the screen shows: `black`, `other`, or a `marker` with its numbers and edges. */
export function readMarker(row, width) {
  const green = (x) => row[x * 4 + 1];
  const isLit = (x) => Math.max(row[x * 4], green(x), row[x * 4 + 2]) >= BLACK_BELOW;
  let [left, right] = [0, width];
  while (left < width && !isLit(left)) left++;
  if (left === width) return { kind: 'black' };
  while (!isLit(right - 1)) right--;
  const block = (index) => green(Math.floor(left + ((index + 0.5) * (right - left)) / BLOCKS));
  const isNear = (index, level) => Math.abs(block(index) - level) < 30;
  if (!isNear(0, GUARD) || !isNear(BLOCKS - 1, GUARD)) return { kind: 'other', level: block(0) };
  let number = 0;
  for (let bit = 0; bit < BLOCKS - 2; bit++) {
    if (isNear(bit + 1, ONE)) number |= 1 << bit;
    else if (!isNear(bit + 1, ZERO)) return { kind: 'other', level: block(0) };
  }
  return { kind: 'marker', clip: number >> FRAME_BITS, frame: number % 2 ** FRAME_BITS, left, right };
}
