import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Failures } from './failures';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

/** How many seconds a show that asks for these files each second goes without the first. */
function secondsWithout(failures, file, ...others) {
  for (let seconds = 0; ; seconds++) {
    if (!failures.whyResting(file)) return seconds;
    for (const other of others) failures.whyResting(other);
    vi.advanceTimersByTime(1000);
  }
}

it('lets a ban lapse, later each time', () => {
  const failures = new Failures();
  const minutes = [1, 2].map(
    () => (failures.crashesStage('a.mp4'), secondsWithout(failures, 'a.mp4', 'b.mp4') / 60),
  );
  expect(minutes).toEqual([10, 60]);
});

it('lifts a ban, or a rest, from a file that is all that its show has', () => {
  const failures = new Failures();
  failures.crashesStage('a.mp4');
  expect(secondsWithout(failures, 'a.mp4')).toBe(3);
  for (let times = 0; times < 3; times++) failures.didNotPlay('a.mp4', 'why');
  expect(secondsWithout(failures, 'a.mp4')).toBe(3);
});
