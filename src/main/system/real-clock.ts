import type { Clock } from '../../core/clock';

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** No system tells of every change to its clock, so the clock is read this often. */
const WALL_CHECK_MS = 1000;

/** The machine's clock, with its wall time put forward by however much `offsetMs` says at the moment. */
export const clockAhead = (offsetMs: () => number): Clock => ({
  now: () => performance.now(),
  after(ms, action) {
    let timer: NodeJS.Timeout;
    const wait = (left: number): void => {
      const next = left > LONGEST_TIMER_MS ? () => wait(left - LONGEST_TIMER_MS) : action;
      timer = setTimeout(next, Math.min(left, LONGEST_TIMER_MS));
    };
    wait(ms);
    return () => clearTimeout(timer);
  },
  wallTime: () => Date.now() + offsetMs(),
  whenWallLeaves(from, to, action) {
    const look = (): void => {
      const now = Date.now() + offsetMs();
      if (now < from || now >= to) action();
      else timer = setTimeout(look, Math.min(WALL_CHECK_MS, to - now));
    };
    let timer = setTimeout(look);
    return () => clearTimeout(timer);
  },
});

export const realClock = clockAhead(() => 0);
