import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { DAY_MINUTES } from '../../../core/hours/calendar';
import { rangeOf } from '../../../core/hours/parse-dates';
import type { Day, Period } from '../../../core/hours/period';
import { OFF } from '../../../core/schedule/schedule';
import { clockTime } from '../../../core/schedule/week';
import type { HoursFile, HoursLine } from '../../../core/studio/editable';
import {
  addHours,
  isClosure,
  removeHours,
  setHours,
  shortDay,
  WEEK,
  writePeriod,
} from '../../../core/studio/hours-edits';
import type { FileChange } from '../../../core/studio/messages';
import { refuse } from '../../../core/studio/steps';
import type { Studio } from '../page/connection';
import { edit } from '../page/editing';
import { Act, Check, Field, optionsOf } from '../page/fields';
import { Choice } from '../page/parts';
import { playable } from './media-picker';

type Span = Period['spans'][0];

const ALL_DAY: Span = [0, DAY_MINUTES];

export const daysOf = ({ weekdays }: Period): number[] => (weekdays.length ? weekdays : WEEK);
export const spansOf = ({ spans }: Period): Span[] => (spans.length ? spans : [ALL_DAY]);

const editLine = (
  label: string,
  { line }: HoursLine,
  make: (hours: HoursFile, now: HoursLine) => FileChange[],
): Promise<boolean> =>
  edit(label, ({ hours }) => {
    const now = hours?.lines.find((one) => one.line === line);
    return hours && now ? make(hours, now) : refuse('those hours are no longer there');
  });

export const changePeriod = (
  line: HoursLine,
  change: (period: Period) => Partial<Period>,
): Promise<boolean> =>
  editLine('changed the opening hours', line, (hours, now) =>
    now.period === 'otherwise'
      ? []
      : setHours(hours, now, { ...now.period, ...change(now.period) }, now.name),
  );

export function addWeekly(weekdays: number[], span: Span): Promise<boolean> {
  const period = { dates: [], weekdays, spans: [span] };
  return edit(`added the hours ${writePeriod(period)}`, ({ hours }) => addHours(hours, period, ''));
}

/** An end that is not after the start lies in the next day. */
function spanWith([start, end]: Span, side: 0 | 1, typed: string): Span {
  const [hour = 0, minute = 0] = typed ? typed.split(':').map(Number) : refuse('give a time');
  const [from, to] = side ? [start, hour * 60 + minute] : [hour * 60 + minute, end % DAY_MINUTES];
  return [from, to > from ? to : to + DAY_MINUTES];
}

function WeeklyFields({ line, period }: { line: HoursLine; period: Period }): VNode {
  const toggle = (day: number): unknown =>
    changePeriod(line, (now) => {
      const weekdays = WEEK.filter((one) => daysOf(now).includes(one) !== (one === day));
      return weekdays.length ? { weekdays } : refuse('keep at least one day, or remove these hours');
    });
  const time = (span: Span, at: number, side: 0 | 1): VNode => (
    <Field
      isLabelHidden
      type="time"
      label={side ? 'Closes' : 'Opens'}
      value={clockTime(span[side])}
      onCommit={(typed) =>
        changePeriod(line, (now) => ({
          spans: spansOf(now).map((one, index) => (index === at ? spanWith(one, side, typed) : one)),
        }))
      }
    />
  );
  return (
    <>
      <span class="days">
        {WEEK.map((day) => (
          <button
            aria-label={shortDay(day)}
            aria-pressed={daysOf(period).includes(day)}
            onClick={() => toggle(day)}
          >
            {shortDay(day).slice(0, 2)}
          </button>
        ))}
      </span>
      {spansOf(period).flatMap((span, at) => [time(span, at, 0), time(span, at, 1)])}
    </>
  );
}

function NewClosure(): VNode {
  const [{ first, last, isYearly }, setDates] = useState({ first: '', last: '', isYearly: false });
  const dayOf = (text: string): Day => {
    const [year = 0, month = 1, day = 1] = text.split('-').map(Number);
    return { year: isYearly ? null : year, month, day };
  };
  const add = async (): Promise<void> => {
    const isDone = await edit('added closed dates', ({ hours }) =>
      addHours(hours, { dates: [rangeOf(dayOf(first), dayOf(last || first))], weekdays: [], spans: [] }, OFF),
    );
    if (isDone) setDates({ first: '', last: '', isYearly });
  };
  const date = (label: string, key: 'first' | 'last', value: string): VNode => (
    <label class="field date">
      <span>{label}</span>
      <input
        type="date"
        value={value}
        onInput={({ currentTarget: { value: typed } }) => setDates((old) => ({ ...old, [key]: typed }))}
      />
    </label>
  );
  return (
    <div class="row fields wrapping">
      {date('Closed from', 'first', first)}
      {date('Closed until', 'last', last)}
      <Check
        label="Every year"
        isOn={isYearly}
        onChange={(isOn) => setDates((old) => ({ ...old, isYearly: isOn }))}
      />
      <Act disabled={!first} onAct={add}>
        Add closed dates
      </Act>
    </div>
  );
}

export function HoursForm({ card: { hours, shows }, media }: Studio): VNode {
  if (hours?.hasStartTimes)
    return <p class="empty">This schedule has the original players’ start times. Change them under Files.</p>;
  const others = [
    ...media.filter(({ file }) => /\.(bsp|csv)$/i.test(file)),
    ...shows.slice(1),
    ...playable(media),
  ];
  const names = [OFF, ...others.map(({ file }) => file).filter((file) => file.includes('.'))];
  const row = (line: HoursLine): VNode => {
    const { period, name, text } = line;
    const setName = (chosen: string): unknown =>
      editLine('changed what plays', line, (file, now) => setHours(file, now, now.period, chosen));
    return (
      <div key={line.line} class="row wrapping hours-line" role="group" aria-label={text}>
        {period === 'otherwise' || period.dates.length ? (
          <b class="name">
            {period === 'otherwise'
              ? 'At all other times'
              : `${isClosure(line) ? 'Closed: ' : ''}${writePeriod(period)}`}
          </b>
        ) : (
          <WeeklyFields {...{ line, period }} />
        )}
        {!isClosure(line) && (
          <Choice
            label="Plays"
            value={name}
            options={optionsOf(names, name, 'this card')}
            onChange={setName}
          />
        )}
        <Act
          aria-label="Remove these hours"
          title="Remove these hours"
          onAct={() => editLine(`removed ${text}`, line, removeHours)}
        >
          ×
        </Act>
      </div>
    );
  };
  return (
    <div class="form">
      {hours?.lines.map(row)}
      <div class="row">
        <Act onAct={() => addWeekly(WEEK.slice(0, 5), [9 * 60, 17 * 60])}>Add hours</Act>
        <span class="quiet">
          {hours ? 'Outside its hours, the sign is off.' : 'With no hours, the sign plays all the time.'}
        </span>
      </div>
      <NewClosure />
    </div>
  );
}
