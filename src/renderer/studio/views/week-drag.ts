import type { DOMAttributes } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { DAY_MINUTES } from '../../../core/hours/calendar';
import type { Period } from '../../../core/hours/period';
import type { HoursLine } from '../../../core/studio/editable';
import { WEEK } from '../../../core/studio/hours-edits';
import { addWeekly, changePeriod, daysOf, spansOf } from '../editors/hours-form';

type Span = Period['spans'][0];

/** The start (side 0) or the end of one of a line's spans. */
export interface Edge {
  line: HoursLine;
  period: Period;
  at: number;
  side: 0 | 1;
}

const STEP_MINUTES = 30;
const LEAST_DRAG = 5;

function spotOf({ currentTarget, clientX, clientY }: PointerEvent): { day: number; minute: number } {
  const days = Array.from((currentTarget as HTMLElement).querySelectorAll('.day'), (day) =>
    day.getBoundingClientRect(),
  );
  const { top = 0, height = 1 } = days[0] ?? {};
  const share = Math.min(1, Math.max(0, (clientY - top) / height));
  return {
    day: Math.max(
      0,
      days.findLastIndex(({ left }) => left <= clientX),
    ),
    minute: STEP_MINUTES * Math.round((share * DAY_MINUTES) / STEP_MINUTES),
  };
}

/** A drag on the week draws opening hours, or moves the edge that it begins on. */
export function useWeekDrag(): {
  drawn: { weekdays: number[]; span: Span } | undefined;
  takeEdge: (edge: Edge) => void;
  handlers: DOMAttributes<HTMLDivElement>;
} {
  const [drawn, setDrawn] = useState<{ weekdays: number[]; span: Span }>();
  const drag = useRef<{ day: number; minute: number; x: number; y: number }>();
  const edge = useRef<Edge>();
  const reach = (event: PointerEvent): typeof drawn => {
    const [from, to] = [drag.current, spotOf(event)];
    if (!from) return undefined;
    if (edge.current) {
      const { period, at, side } = edge.current;
      const [start, end] = spansOf(period)[at] ?? [0, 0];
      const span: Span = side
        ? [start, Math.max(to.minute, start + STEP_MINUTES)]
        : [Math.min(to.minute, end - STEP_MINUTES), end];
      return { weekdays: daysOf(period), span };
    }
    const start = Math.min(from.minute, to.minute, DAY_MINUTES - STEP_MINUTES);
    return {
      weekdays: WEEK.slice(Math.min(from.day, to.day), Math.max(from.day, to.day) + 1),
      span: [start, Math.max(from.minute, to.minute, start + STEP_MINUTES)],
    };
  };
  const onPointerMove = (event: PointerEvent): void => {
    const [from, week] = [drag.current, event.currentTarget as HTMLElement];
    if (!from || !event.buttons) return;
    // Only now, so that a plain click still reaches its block.
    if (Math.hypot(event.x - from.x, event.y - from.y) >= LEAST_DRAG) week.setPointerCapture(event.pointerId);
    if (week.hasPointerCapture(event.pointerId)) setDrawn(reach(event));
  };
  const onPointerUp = (event: PointerEvent): void => {
    const [made, taken] = [
      (event.currentTarget as HTMLElement).hasPointerCapture(event.pointerId) && reach(event),
      edge.current,
    ];
    drag.current = edge.current = undefined;
    if (!made) return;
    const saving = taken
      ? changePeriod(taken.line, (now) => ({ spans: spansOf(now).with(taken.at, made.span) }))
      : addWeekly(made.weekdays, made.span);
    void saving.then(() => setDrawn(undefined));
  };
  const onPointerDown = (event: PointerEvent): void => {
    if (!event.button && (event.target as HTMLElement).closest('.day'))
      drag.current = { ...spotOf(event), x: event.x, y: event.y };
  };
  return {
    drawn,
    takeEdge: (taken) => (edge.current = taken),
    handlers: { onPointerDown, onPointerMove, onPointerUp },
  };
}
