export const COLOURS = {
  red: [200, 40, 40],
  green: [40, 200, 40],
  blue: [40, 40, 200],
  white: [220, 220, 220],
  black: [0, 0, 0],
  amber: [255, 160, 0],
  idle: [16, 22, 31],
};

/** Tight enough to tell the two colour matrices of video apart. */
export const isNear = (seen, wanted, within = 9) =>
  seen.every((part, index) => Math.abs(part - wanted[index]) <= within);

export const nameOf = (seen) =>
  Object.keys(COLOURS).find((name) => isNear(seen, COLOURS[name])) ?? `rgb(${seen})`;

const SHORTEST_RUN = 12;

function runs(length, colourAt) {
  const found = [];
  for (let at = 0; at < length; at++) {
    const name = nameOf(colourAt(at));
    if (found.at(-1)?.name === name) found.at(-1).length++;
    else found.push({ name, start: at, length: 1 });
  }
  // Edges are blurred by scaling, so only the broad runs count and the edges between them are rounded.
  const broad = found.filter((run) => run.length >= SHORTEST_RUN);
  const edgeOf = ({ start }, before) => (before ? (before.start + before.length + start) / 2 : start);
  return broad
    .map((run, index) => `${run.name}@${Math.round(edgeOf(run, broad[index - 1]) / 20) * 20}`)
    .join(' ');
}

/** The colours met along a row just above the middle of the screen, and down a column just left of it. */
export function layoutOf({ at, width, height }) {
  return {
    across: runs(width, (x) => at(x, height / 2 - 40)),
    down: runs(height, (y) => at(width / 2 - 40, y)),
  };
}

/** Its words come a moment after its background, once their font has loaded. They lie below the icon. */
export function isIdleScreen(grab) {
  const lowerHalf = grab.pixels.subarray(grab.pixels.length / 2);
  const litPixels = () => lowerHalf.filter((level, at) => at % 4 === 1 && level > 120).length;
  return nameOf(grab.at(20, 20)) === 'idle' && litPixels() > 1000;
}
