import { afterEach, expect, it, vi } from 'vitest';
import { realClock } from './real-clock';

afterEach(() => vi.useRealTimers());

it.each([
  ['runs on to its end', 100_000, 100_000],
  ['is set forward', 900_000, 1000],
  ['is set back', -900_000, 1000],
])('notices when the wall clock %s', (how, change, waitMs) => {
  vi.useFakeTimers({ now: 1_000_000 });
  const action = vi.fn();
  realClock.whenWallLeaves(1_000_000, 1_100_000, action);
  if (how.startsWith('runs')) vi.advanceTimersByTime(change - 1);
  else vi.advanceTimersByTime(10).setSystemTime(Date.now() + change);
  expect(action).not.toHaveBeenCalled();
  vi.advanceTimersByTime(waitMs);
  expect(action).toHaveBeenCalledOnce();
});
