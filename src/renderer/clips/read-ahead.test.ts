import { expect, it } from 'vitest';
import { canSettle, hasRoom, timeToForget } from './read-ahead';

const MEGABYTE = 2 ** 20;

it.each([
  ['a waiting clip with too little to start', false, 1, 0, true],
  ['a waiting clip with enough', false, 1.5, 0, false],
  ['a playing clip', true, 4.9, MEGABYTE, true],
  ['a playing clip that is 5 s ahead', true, 5, MEGABYTE, false],
  ['a heavy clip', true, 2, 24 * MEGABYTE, false],
  ['a heavy clip that would otherwise stall', true, 1, 90 * MEGABYTE, true],
])('decides whether to read on for %s', (_, isPlaying, seconds, bytes, expected) => {
  expect(hasRoom({ isPlaying, seconds, bytes })).toBe(expected);
});

it.each([
  ['a known clip', { id: 2 }, false, 5, true],
  ['no clip', 'none', false, 5, true],
  ['a clip that is being looked up, however late', 'coming', true, 0, false],
  ['nothing planned, with time to spare', 'unknown', true, 1, false],
  ['nothing planned, near the end', 'unknown', true, 0.9, true],
  ['nothing planned, in a short clip that only waits', 'unknown', false, 0.5, false],
])('settles what follows for %s', (_, next, isPlaying, seconds, expected) => {
  expect(canSettle(next, { isPlaying, seconds, bytes: 0 })).toBe(expected);
});

it('forgets in steps of two seconds, and keeps the last half second', () => {
  expect([timeToForget(2.4, 0), timeToForget(2.5, 0), timeToForget(4, 2)]).toEqual([undefined, 2, undefined]);
});
