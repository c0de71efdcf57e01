import type { Cancel } from '../../clock';
import {
  DAY_MINUTES,
  dayOfDate,
  dayOfMinute,
  MINUTE_MS,
  minuteAt,
  nearestDay,
  wallTimeOf,
  winnersOfDay,
  type When,
} from '../../hours/calendar';
import { native, optional, whole, type Native } from '../machine/native';
import { objectClass } from '../runtime/object-class';
import { dateTime } from './dates';
import { Resource, SOURCE_METHODS } from './resource';

const orAny = (field: number): number | null => (field < 0 ? null : field);

/** The first minute after this one in which it occurs. */
function nextMinute(when: When, after: number): number | undefined {
  const minutes = winnersOfDay([{ when }]);
  if (!minutes.slice(0, DAY_MINUTES).some(Boolean)) return undefined;
  for (
    let day = nearestDay(when, dayOfMinute(after), 1);
    day !== undefined;
    day = nearestDay(when, day + 1, 1)
  ) {
    const start = day * DAY_MINUTES;
    const found = minutes.findIndex(
      (occurs, minute) => occurs && minute < DAY_MINUTES && start + minute > after,
    );
    if (found >= 0) return start + found;
  }
  return undefined;
}

class Timer extends Resource {
  readonly className = 'roTimer';
  private when: When = { year: null, month: null, day: null, weekday: null, hour: null, minute: null };
  private intoMinuteMs = 0;
  private elapsedMs: number | undefined;
  private cancel: Cancel | undefined;

  setWhen(change: Partial<When>, intoMinuteMs = this.intoMinuteMs): boolean {
    const when = { ...this.when, ...change };
    const isPossible =
      (when.year ?? 0) <= 9999 &&
      (when.month ?? 0) <= 12 &&
      (when.day ?? 0) <= 31 &&
      (when.hour ?? 0) < 24 &&
      (when.minute ?? 0) < 60;
    if (isPossible) [this.when, this.intoMinuteMs, this.elapsedMs] = [when, intoMinuteMs, undefined];
    return isPossible;
  }

  setElapsed(ms: number): void {
    this.elapsedMs = ms;
  }

  start(): void {
    const { clock } = this.runtime;
    const { year, month, day, hour, minute } = this.when;
    // A timer that starts itself again at once would otherwise stop a simulated clock.
    const leastMs = Number(clock.now() === this.runtime.timerFiredAt);
    this.forget();
    if (this.elapsedMs !== undefined)
      this.cancel = clock.after(Math.max(leastMs, this.elapsedMs), () => this.fire());
    else if (year === null || month === null || day === null || hour === null || minute === null)
      this.repeat(minuteAt(clock.wallTime()));
    else {
      const due =
        wallTimeOf(dayOfDate(year, month, day) * DAY_MINUTES + hour * 60 + minute) + this.intoMinuteMs;
      this.cancel = clock.whenWallLeaves(-Infinity, Math.max(due, clock.wallTime() + leastMs), () =>
        this.fire(),
      );
    }
  }

  override forget(): void {
    this.cancel?.();
  }

  private fire(): void {
    this.runtime.timerFiredAt = this.runtime.clock.now();
    this.send('roTimerEvent');
  }

  private repeat(after: number): void {
    const { clock } = this.runtime;
    const minute = nextMinute(this.when, after);
    if (minute === undefined) return;
    const due = wallTimeOf(minute);
    this.cancel = clock.whenWallLeaves(clock.wallTime() - MINUTE_MS, due, () => {
      if (clock.wallTime() >= due) this.fire();
      this.repeat(minuteAt(clock.wallTime()));
    });
  }
}

const METHODS: Native<Timer>[] = [
  native(
    'SetDate(year, month, day)',
    [whole, whole, whole],
    'Sets the date to fire on. A part that is -1, or is never set, matches any.',
    (self, year, month, day) => self.setWhen({ year: orAny(year), month: orAny(month), day: orAny(day) }),
  ),
  native(
    'SetDayOfWeek(n)',
    [whole],
    'Sets the weekday to fire on. Sunday is 0.',
    (self, weekday) => weekday < 7 && self.setWhen({ weekday: orAny(weekday) }),
  ),
  native(
    'SetTime(hour, minute, second[, ms])',
    [whole, whole, optional(whole), optional(whole)],
    'Sets the time to fire at. Seconds count only for a timer that fires once.',
    (self, hour, minute, second = 0, ms = 0) =>
      self.setWhen(
        { hour: orAny(hour), minute: orAny(minute) },
        Math.max(0, second) * 1000 + Math.max(0, ms),
      ),
  ),
  native(
    'SetDateTime(time)',
    [dateTime],
    'Sets both the date and the time, from an roDateTime.',
    (self, { fields: [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, ms = 0] }) =>
      self.setWhen({ year, month, day, hour, minute, weekday: null }, second * 1000 + ms),
  ),
  native(
    'SetElapsed(seconds, ms)',
    [whole, whole],
    'Fires once, that long after each `Start`, whatever the clock says.',
    (self, seconds, ms) => self.setElapsed(seconds * 1000 + ms),
  ),
  native('Start()', [], 'Starts the timer, or starts it again.', (self) => self.start()),
  native('Stop()', [], 'Stops the timer.', (self) => self.forget()),
];

export const TIMER = objectClass<Timer>('roTimer', {
  help: 'Sends roTimerEvent: once for a whole date and time, at once if that is past, and otherwise in each minute that matches.',
  create: native('roTimer()', [], '', (runtime) => new Timer(runtime)),
  methods: METHODS,
  shares: [SOURCE_METHODS],
});
