import { expect, it } from 'vitest';
import { hasMoreToPlay } from './frame-timing';

it.each([
  ['a long clip with plenty read', 5, true, true],
  ['a clip that is slow to come', 1.5, true, false],
  ['a short clip that is read whole', 1.5, false, true],
])('tells whether %s has what it needs to go on', (_, end, isReading, has) => {
  const buffered = { length: 1, start: () => 0, end: () => end };
  expect(hasMoreToPlay({ buffered, currentTime: 0 }, isReading)).toBe(has);
});
