import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { BARE_FOLDER } from '../../../core/card/names';
import { dateOfDay, DAY_MINUTES, dayOfMinute } from '../../../core/hours/calendar';
import { OFF, type Timetable } from '../../../core/schedule/schedule';
import { nextStart, timetableOf } from '../../../core/schedule/timetable';
import { clockTime, onFace } from '../../../core/schedule/week';
import type { HoursFile } from '../../../core/studio/editable';
import { WEEK } from '../../../core/studio/hours-edits';
import type { ShowView } from '../../../core/studio/views';
import { daysOf, spansOf } from '../editors/hours-form';
import type { Studio } from '../page/connection';
import { Clock, setClock } from './clock';
import { useWeekDrag, type Edge } from './week-drag';

type Entries = Extract<ShowView, { kind: 'schedule' }>['entries'];

const NO_ENTRIES: Entries = [];
const COLOURS = 6;
const HOURS = [0, 3, 6, 9, 12, 15, 18, 21];
const WEEK_MINUTES = 7 * DAY_MINUTES;

const share = (minutes: number): string => `${(100 * minutes) / DAY_MINUTES}%`;
const dayName = (minute: number): string =>
  onFace(minute).toLocaleDateString('en-GB', {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    timeZone: 'UTC',
  });

function blocksOf(
  timetable: Timetable<Entries[0]>,
  first: number,
): { from: number; to: number; file: string }[] {
  const blocks = [];
  for (let from = first, to; from < first + DAY_MINUTES; from = to) {
    to = nextStart(timetable, from, first + DAY_MINUTES);
    blocks.push({ from, to, file: timetable.playingAt(from)?.file ?? '' });
  }
  return blocks;
}

/** Those of the weekly hours that lie within this weekday. */
function edgesOn(weekday: number, hours: HoursFile | null): (Edge & { minute: number })[] {
  return (hours?.lines ?? []).flatMap((line) => {
    const { period } = line;
    if (period === 'otherwise' || period.dates.length || !daysOf(period).includes(weekday)) return [];
    const edges = spansOf(period).flatMap((span, at) =>
      ([0, 1] as const).map((side) => ({ line, period, at, side, minute: span[side] })),
    );
    return edges.filter(({ minute }) => minute <= DAY_MINUTES);
  });
}

export function Week({
  card: {
    shows: [show],
    hours,
  },
  live,
}: Studio): VNode {
  const { minute } = live;
  const entries = show?.kind === 'schedule' ? show.entries : NO_ENTRIES;
  const { drawn, takeEdge, handlers } = useWeekDrag();
  const today = dayOfMinute(minute);
  const monday = today - ((dateOfDay(today).weekday + 6) % 7);
  const days = useMemo(() => {
    const timetable = timetableOf(entries);
    const firsts = Array.from({ length: 7 }, (_, day) => (monday + day) * DAY_MINUTES);
    return firsts.map((first) => ({ first, blocks: entries.length ? blocksOf(timetable, first) : [] }));
  }, [entries, monday]);
  const files = [...new Set(entries.map(({ file }) => file))];
  const day = ({ first, blocks }: (typeof days)[0], at: number): VNode => (
    <div class="day">
      {blocks.map(({ from, to, file }) => (
        <button
          class={`block ${file === OFF ? 'off' : `colour-${files.indexOf(file) % COLOURS}`}`}
          aria-current={from <= minute && minute < to}
          aria-label={`${dayName(from)} ${clockTime(from)} ${file}`}
          title={`${clockTime(from)} to ${clockTime(to)}: ${file}`}
          style={{ top: share(from - first), height: share(to - from) }}
          onClick={({ detail, clientY, currentTarget }) => {
            const { top, height } = currentTarget.getBoundingClientRect();
            setClock(from + (detail ? Math.floor(((to - from) * Math.max(0, clientY - top)) / height) : 0));
          }}
        >
          <time>{clockTime(from)}</time> <b>{file === BARE_FOLDER ? 'open' : file}</b>
        </button>
      ))}
      {edgesOn(WEEK[at] ?? 0, hours).map((edge) => (
        <span class="edge" style={{ top: share(edge.minute) }} onPointerDown={() => takeEdge(edge)} />
      ))}
      {drawn?.weekdays.includes(WEEK[at] ?? 0) && (
        <time
          class="drawn"
          style={{
            top: share(drawn.span[0]),
            height: share(Math.min(DAY_MINUTES, drawn.span[1]) - drawn.span[0]),
          }}
        >
          {drawn.span.map(clockTime).join('–')}
        </time>
      )}
      {dayOfMinute(first) === today && <span class="now" style={{ top: share(minute - first) }} />}
    </div>
  );
  return (
    <>
      <div class="bar minor">
        <Clock {...live} />
        <span class="quiet">
          {hours?.hasStartTimes ? 'Click a moment to play it.' : 'Drag to draw hours.'}
        </span>
        <span class="spacer" />
        <button aria-label="A week earlier" onClick={() => setClock(minute - WEEK_MINUTES)}>
          ‹
        </button>
        <button aria-label="A week later" onClick={() => setClock(minute + WEEK_MINUTES)}>
          ›
        </button>
      </div>
      <div class="week" {...(hours?.hasStartTimes ? {} : handlers)}>
        <span />
        {days.map(({ first }) => (
          <h2 class={dayOfMinute(first) === today ? 'today' : ''}>{dayName(first).replace(/ \D+$/, '')}</h2>
        ))}
        <div class="hours">
          {HOURS.map((hour) => (
            <time style={{ top: share(hour * 60) }}>{clockTime(hour * 60)}</time>
          ))}
        </div>
        {days.map(day)}
      </div>
    </>
  );
}
