import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { LEAD_IN_SECONDS, LeadIn } from './lead-in';
import { StartDelay } from './start-delay';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** As Chromium's, whose clock creeps on as it is told to play, and then waits `delayMs` for the sound. */
function element(delayMs) {
  let waitMs = 0;
  const media = {
    ...{ currentTime: 0, playbackRate: 1, paused: true },
    pause: () => (media.paused = true),
    async play() {
      [media.paused, waitMs] = [false, delayMs + 4];
      media.currentTime += 0.004;
    },
  };
  setInterval(() => media.paused || waitMs-- > 0 || (media.currentTime += media.playbackRate / 1000), 1);
  return media;
}

/** Lets the clip before run from `fromMs` before its end to `toMs`, with a look every 100 ms. */
function run(leadIn, fromMs, toMs) {
  for (let left = fromMs; left > toMs; left -= 100) {
    leadIn.follow(left / 1000);
    vi.advanceTimersByTime(Math.min(100, left - toMs));
  }
}

function waiting(delayMs = 70) {
  const media = element(delayMs);
  return { media, leadIn: new LeadIn(media, LEAD_IN_SECONDS, new StartDelay()) };
}

it.each([
  [20, 2000],
  [70, 2033],
  [70, 2099],
  [160, 2050],
  [70, 700],
])('ends with the clip before, if sound takes %i ms to start and %i ms are left', (delayMs, leftMs) => {
  const { media, leadIn } = waiting(delayMs);
  run(leadIn, leftMs, 80);
  leadIn.end();
  vi.advanceTimersByTime(80);
  expect(Math.abs(media.currentTime - LEAD_IN_SECONDS)).toBeLessThan(0.003);
  expect([media.playbackRate, media.paused]).toEqual([1, false]);
});

it('waits while the clip before is paused, and still ends with it', () => {
  const { media, leadIn } = waiting();
  run(leadIn, 2000, 650);
  leadIn.follow(undefined);
  vi.advanceTimersByTime(5000);
  expect(media.currentTime).toBeLessThan(0.3);
  run(leadIn, 650, 0);
  expect(Math.abs(media.currentTime - LEAD_IN_SECONDS)).toBeLessThan(0.003);
});

it('does not run on into its clip if its turn does not come', () => {
  const { media, leadIn } = waiting();
  run(leadIn, 2000, 80);
  vi.advanceTimersByTime(5000);
  expect(media.currentTime).toBeCloseTo(LEAD_IN_SECONDS, 2);
});

it.each([
  ['it is loaded too late', 400, 80],
  ['the clip before is cut short', 2000, 1500],
  ['the clip before is cut short in the lead-in', 2000, 600],
])('is skipped if %s', (_, fromMs, toMs) => {
  const { media, leadIn } = waiting();
  run(leadIn, fromMs, toMs);
  leadIn.end();
  expect(media.currentTime).toBeCloseTo(LEAD_IN_SECONDS, 2);
});

it('does not take the first creep of a clock for the start of its sound', () => {
  const [media, delay] = [element(90), new StartDelay()];
  for (let start = 0; start < 3; start++) {
    const isUnderWay = delay.watch(media);
    void media.play();
    expect(isUnderWay()).toBe(false);
    vi.advanceTimersByTime(200);
    expect(isUnderWay()).toBe(true);
  }
  expect(delay.usual).toBeCloseTo(0.09, 2);
});
