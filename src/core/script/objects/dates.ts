import { MINUTE_MS } from '../../hours/calendar';
import { instance, native, real, text, whole, type Native } from '../machine/native';
import { objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { ScriptObject } from '../values/values';
import { createHandle, type Handle } from './handle';

const FIELDS = ['Year', 'Month', 'Day', 'Hour', 'Minute', 'Second', 'Millisecond'] as const;
const LAST_TIME = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const FIRST_TIME = Date.UTC(100, 0);

/** A date and a time as a clock's face shows them, with no zone. */
export class DateTime extends ScriptObject {
  readonly className = 'roDateTime';
  /** In the order of `FIELDS`. They may be out of range until it is normalised. */
  fields: number[] = [];

  constructor(ms = 0) {
    super();
    this.ms = ms;
  }

  override get standIn(): string {
    return this.written(['/', '/', ' ', ':', ':', '.']);
  }

  /** Since 1970, as if it were UTC. */
  get ms(): number {
    const [year = 0, month = 1, ...rest] = this.fields;
    return Date.UTC(year, month - 1, ...rest) || 0;
  }

  set ms(ms: number) {
    const written = new Date(Math.min(LAST_TIME, Math.max(FIRST_TIME, ms || 0))).toISOString();
    this.fields = written.split(/\D/, FIELDS.length).map(Number);
  }

  /** The moment at which the local clock shows it. */
  get localTime(): number {
    const [year = 0, month = 1, day, hour, minute, second, ms] = this.fields;
    return new Date(year, month - 1, day, hour, minute, second, ms).getTime();
  }

  /** `marks` go between the fields. */
  written(marks: string[]): string {
    const widths = [4, 2, 2, 2, 2, 2, 3];
    return this.fields
      .map((field, at) => String(field).padStart(widths[at] ?? 0, '0') + (marks[at] ?? ''))
      .join('');
  }

  normalise(): boolean {
    const before = this.fields.join();
    this.shift(0);
    return this.fields.join() === before;
  }

  shift(ms: number): void {
    this.ms += ms;
  }
}

export const dateTime = instance(DateTime, 'an roDateTime');

export const localDateTime = (wallTime: number): DateTime =>
  new DateTime(wallTime - new Date(wallTime).getTimezoneOffset() * MINUTE_MS);

const shifting = (name: string, unitMs: number): Native<DateTime> =>
  native(
    `${name}(n)`,
    [real],
    unitMs > 0 ? 'Makes it that much later.' : 'Makes it that much earlier.',
    (self, count) => self.shift(Math.trunc(count) * unitMs),
  );

const DATE_METHODS: Native<DateTime>[] = [
  ...FIELDS.flatMap((field, at): Native<DateTime>[] => [
    native(
      `Get${field}()`,
      [],
      field === 'Month' ? 'Its month. January is 1.' : `Its ${field.toLowerCase()}.`,
      (self) => self.fields[at],
    ),
    native(`Set${field}(n)`, [whole], `Sets its ${field.toLowerCase()}.`, (self, value) => {
      self.fields[at] = value;
    }),
  ]),
  native('GetDayOfWeek()', [], 'The weekday. Sunday is 0.', (self) => new Date(self.ms).getUTCDay()),
  shifting('AddSeconds', 1000),
  shifting('SubtractSeconds', -1000),
  shifting('AddMilliseconds', 1),
  shifting('SubtractMilliseconds', -1),
  native(
    'Normalize()',
    [],
    'Carries over any part that is out of range, such as a 61st minute. It gives false if there was one.',
    (self) => self.normalise(),
  ),
  native('ToSecondsSinceEpoch()', [], 'The number of seconds since the start of 1970.', (self) =>
    Math.floor(self.ms / 1000),
  ),
  native(
    'FromSecondsSinceEpoch(n)',
    [real],
    'Sets it to n seconds after the start of 1970.',
    (self, seconds) => {
      self.ms = Math.floor(seconds) * 1000;
    },
  ),
  native('GetString()', [], 'The date and time in the form 2008/01/31 16:00:00.000.', (self) => self.standIn),
  native('ToIsoString()', [], 'The date and time in the form 20080131T160000,000.', (self) =>
    self.written(['', '', 'T', '', '', ',']),
  ),
  native(
    'FromIsoString(s)',
    [text],
    'Sets it from text in the form 20080131T160000,000, which may have hyphens and colons.',
    (self, written) => {
      const parts = /^(\d{4})-?(\d\d)-?(\d\d)[T ](\d\d):?(\d\d):?(\d\d)(?:[.,](\d{1,3})\d*)?Z?$/.exec(
        written,
      );
      if (parts) self.fields = [...parts.slice(1, 7), (parts[7] ?? '').padEnd(3, '0')].map(Number);
      return parts !== null;
    },
  ),
];

async function setClock({ runtime }: Handle, wallTime: number): Promise<boolean> {
  return Number.isFinite(wallTime) && runtime.system.setClock(wallTime);
}

const SYSTEM_TIME_METHODS: Native<Handle>[] = [
  native('GetLocalDateTime()', [], 'The local time now, as an roDateTime.', ({ runtime }) =>
    runtime.polling.look(() => localDateTime(runtime.clock.wallTime())),
  ),
  native('GetUtcDateTime()', [], 'The time now in UTC, as an roDateTime.', ({ runtime }) =>
    runtime.polling.look(() => new DateTime(runtime.clock.wallTime())),
  ),
  native(
    'SetLocalDateTime(time)',
    [dateTime],
    "Sets the player's clock, and leaves the machine's alone.",
    (self, time) => setClock(self, time.localTime),
  ),
  native('SetUtcDateTime(time)', [dateTime], "Sets the player's clock from a time in UTC.", (self, time) =>
    setClock(self, time.ms),
  ),
  native(
    'GetTimeZone()',
    [],
    "The name that was set, or else the machine's time zone.",
    ({ runtime }) => runtime.recall('timeZone') ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
  ),
  native(
    'SetTimeZone(name)',
    [text],
    "Only keeps the name: local time follows the machine's zone.",
    ({ runtime }, name) => runtime.remember('timeZone', name),
  ),
  native(
    'IsValid()',
    [],
    'Whether the clock has been set: its year is 2020 or later.',
    ({ runtime }) => runtime.clock.wallTime() >= Date.UTC(2020, 0),
  ),
];

class Timespan extends ScriptObject {
  readonly className = 'roTimespan';
  markedAt: number;

  constructor(readonly runtime: ScriptRuntime) {
    super();
    this.markedAt = runtime.clock.now();
  }
}

const total = (name: string, unitMs: number): Native<Timespan> =>
  native(
    `Total${name}()`,
    [],
    `Whole ${name.toLowerCase()} since the stopwatch was started.`,
    ({ runtime, markedAt }) =>
      // The nudge is for sums of fractions that fall a hair short.
      runtime.polling.look(() => Math.floor((runtime.clock.now() - markedAt + 1e-6) / unitMs)),
  );

export const TIME_CLASSES = [
  objectClass<Handle>('roSystemTime', {
    help: "The player's clock.",
    create: createHandle('roSystemTime'),
    methods: SYSTEM_TIME_METHODS,
  }),
  objectClass<DateTime>('roDateTime', {
    help: 'A date and a time. A new one is the start of 1970. Beside a string or another date, it counts as its `GetString()`.',
    create: native('roDateTime()', [], '', () => new DateTime()),
    methods: DATE_METHODS,
  }),
  objectClass<Timespan>('roTimespan', {
    help: 'A stopwatch, which runs from when it is made.',
    create: native('roTimespan()', [], '', (runtime) => new Timespan(runtime)),
    methods: [
      native('Mark()', [], 'Starts the stopwatch again from 0.', (self) => {
        self.markedAt = self.runtime.clock.now();
      }),
      total('Milliseconds', 1),
      total('Seconds', 1000),
    ],
  }),
];
