import { DAY_MINUTES, dayOfMinute } from '../hours/calendar';

const REMEMBERED_DAYS = 8;

/** Answers for a minute, from what is worked out for its whole day. */
export function byMinute<T>(ofDay: (day: number) => (T | undefined)[]): (minute: number) => T | undefined {
  const days = new Map<number, (T | undefined)[]>();
  return (minute) => {
    const day = dayOfMinute(minute);
    let answers = days.get(day);
    if (!answers) {
      if (days.size === REMEMBERED_DAYS) days.clear();
      days.set(day, (answers = ofDay(day)));
    }
    return answers[minute - day * DAY_MINUTES];
  };
}
