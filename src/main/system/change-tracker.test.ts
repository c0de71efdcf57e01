import { expect, it } from 'vitest';
import { ChangeTracker } from './change-tracker';

/** Each letter is one look. It gives a capital where the look was due, and handles it. */
function due(looks, { isUrgent = false, tracker = new ChangeTracker() } = {}) {
  return [...looks]
    .map((stamp) => {
      if (!tracker.hasSettled(stamp, isUrgent)) return stamp;
      tracker.markHandled();
      return stamp.toUpperCase();
    })
    .join('');
}

it('tells of each change once, when it has stopped', () => {
  expect(due('aaabcdddda')).toBe('aAabcdDdda');
});

it('does not wait when that is urgent', () => {
  expect(due('aabbc', { isUrgent: true })).toBe('AaBbC');
});

it('tells again of what has not been handled', () => {
  const tracker = new ChangeTracker();
  expect(['a', 'a', 'a'].map((stamp) => tracker.hasSettled(stamp))).toEqual([false, true, true]);
  tracker.markHandled();
  expect(due('a', { tracker })).toBe('a');
  tracker.markUnhandled();
  expect(due('aa', { tracker })).toBe('Aa');
});
