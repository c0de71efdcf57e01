import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Point, Size } from '../../../core/media';
import { frameOf } from '../../../core/stage/geometry';
import type { Live } from '../../../core/studio/messages';
import type { Draft } from '../../../core/studio/region-cells';
import type { Drawing } from './drawing';
import { handlesOf, moved, placed, spanned, toolOf } from './shapes';

/** Less than this many pixels is a click. */
const LEAST_DRAG = 4;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function Outlines({ outline, shown }: { outline: NonNullable<Live['outline']>; shown: Size }): VNode {
  return (
    <div class="grid outlines" style={{ ...frameOf(outline.canvas, shown) }}>
      {outline.shapes.map((shape) => (
        <span class="region" style={placed(shape, outline.grid)} />
      ))}
    </div>
  );
}

/** The touch grid over the preview, on which regions are drawn, moved and resized. */
export function DrawingSurface({ drawing, shown }: { drawing: Drawing; shown: Size }): VNode {
  const { table, regions, draft, tool, setDraft } = drawing;
  const { grid } = table;
  const surface = useRef<HTMLDivElement>(null);
  const drag = useRef<{ start: Point; isUnderWay: boolean; to: (point: Point) => Draft }>();
  const clicked = useRef<Draft>();
  const gridPoint = ({ clientX, clientY }: PointerEvent): Point => {
    const { x, y, width, height } = surface.current?.getBoundingClientRect() ?? new DOMRect();
    return { x: ((clientX - x) * grid.width) / width, y: ((clientY - y) * grid.height) / height };
  };
  const dragging =
    (to: (point: Point, from: Point) => Draft) =>
    (event: PointerEvent): void => {
      if (event.button) return;
      const from = gridPoint(event);
      event.stopPropagation();
      surface.current?.setPointerCapture(event.pointerId);
      drag.current = { start: { x: event.x, y: event.y }, isUnderWay: false, to: (point) => to(point, from) };
    };
  const move = (event: PointerEvent): void => {
    const { current } = drag;
    if (!current) return;
    current.isUnderWay ||= Math.hypot(event.x - current.start.x, event.y - current.start.y) >= LEAST_DRAG;
    if (current.isUnderWay) setDraft(current.to(gridPoint(event)));
  };
  const nudge = (event: KeyboardEvent, one: Draft): void => {
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
    if (event.key === 'Escape') setDraft(undefined);
    if (!arrow) return;
    event.preventDefault();
    setDraft({ ...one, shape: moved(one.shape, { x: arrow.x * step, y: arrow.y * step }, grid) });
  };
  const region = (one: Draft): VNode => {
    const isChosen = one === draft;
    const slide = dragging((to, from) => ({
      ...one,
      shape: moved(one.shape, { x: to.x - from.x, y: to.y - from.y }, grid),
    }));
    return (
      <button
        key={one.column ?? 'new'}
        class="region"
        aria-pressed={isChosen}
        style={placed(one.shape, grid)}
        aria-label={`Region that leads to ${one.target || 'nothing'}`}
        // Until it has been chosen, a drag across it draws, or nothing could be drawn over one that fills the screen.
        onPointerDown={isChosen ? slide : () => (clicked.current = one)}
        onClick={() => setDraft(one)}
        onKeyDown={(event) => nudge(event, one)}
      >
        <span>{one.target || (one.column ? '' : 'new')}</span>
      </button>
    );
  };
  const drop = (): void => {
    if (clicked.current && !drag.current?.isUnderWay) setDraft(clicked.current);
    drag.current = clicked.current = undefined;
  };
  const target = draft?.column === null ? draft.target : '';
  return (
    <div
      class="grid drawing"
      aria-label="Touch grid"
      role="group"
      ref={surface}
      style={{ ...frameOf(table.canvas, shown) }}
      onPointerDown={dragging((to, from) => ({ column: null, target, shape: spanned(tool, from, to, grid) }))}
      onPointerMove={move}
      onLostPointerCapture={drop}
    >
      {[
        ...regions.map((one) => (one.column === draft?.column ? draft : one)),
        ...(draft?.column === null ? [draft] : []),
      ].map(region)}
      {draft &&
        handlesOf(draft.shape).map(({ at, anchor }) => (
          <span
            class="handle"
            style={placed({ ...at, width: 0, height: 0 }, grid)}
            onPointerDown={dragging((to) => ({
              ...draft,
              shape: spanned(toolOf(draft.shape), anchor, to, grid),
            }))}
          />
        ))}
    </div>
  );
}
