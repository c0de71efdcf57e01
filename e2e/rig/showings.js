import { until } from './wait.js';

/** Groups what the screen showed into showings: one clip or still, once through. */
export function showings(sights) {
  const found = [];
  for (const sight of sights) {
    if (sight.kind !== 'marker') continue;
    const last = found.at(-1);
    const previous = last?.frames.at(-1);
    if (last?.clip !== sight.clip || sight.frame < previous.frame)
      found.push({ clip: sight.clip, frames: [sight] });
    else if (sight.frame > previous.frame) last.frames.push(sight);
  }
  return found;
}

export const order = (sights) => showings(sights).map(({ clip }) => clip);

/** Whatever was not a marker, once the first marker had been seen. */
export function interruptions(sights) {
  return sights
    .slice(sights.findIndex(({ kind }) => kind === 'marker'))
    .filter(({ kind }) => kind !== 'marker');
}

export const shows = (sights, id) => until(`clip ${id}`, () => sights.at(-1).clip === id);

/** Resolves when the picture has gone on through ten more frames. */
export function moves(sights, id) {
  const from = sights.length;
  const isFrame = ({ kind, clip }) => kind === 'marker' && clip === (id ?? clip);
  return until('a moving picture', () => sights.slice(from).filter(isFrame).length > 10);
}
