import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Point, Size } from '../../../core/media';
import { frameOf } from '../../../core/stage/geometry';
import type { Shape } from '../../../core/stage/regions';
import type { Live } from '../../../core/studio/messages';
import { Field } from '../page/fields';
import { handlesOf, moved, placed, spanned, toolOf, type Tool } from './shapes';

/** A region or a zone. */
export interface Piece {
  id: number;
  shape: Shape;
  name: string;
  description: string;
  isUnsaved?: boolean;
}

export interface Pieces {
  label: string;
  grid: Size;
  pieces: Piece[];
  chosen: Piece | undefined;
  tool: Tool;
  /** Otherwise a drag across one that is not chosen draws, or nothing could be drawn over one that fills the screen. */
  movesAtOnce?: boolean;
  choose: (id: number | undefined) => void;
  add: (shape: Shape) => unknown;
  /** Changes with the same `key` are undone as one. */
  reshape: (id: number, shape: Shape, key?: string) => unknown;
  remove: (id: number) => unknown;
}

/** Less than this many pixels is a click. */
const LEAST_DRAG = 4;
const NEW = -1;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const NAMES: Record<string, string> = { x: 'X', y: 'Y', width: 'Width', height: 'Height', radius: 'Radius' };

export function Outlines({ outline, shown }: { outline: NonNullable<Live['outline']>; shown: Size }): VNode {
  return (
    <div class="grid outlines" style={{ ...frameOf(outline.canvas, shown) }}>
      {outline.shapes.map((shape) => (
        <span class="region" style={placed(shape, outline.grid)} />
      ))}
    </div>
  );
}

export function ShapeFields({
  shape,
  change,
}: {
  shape: Shape;
  change: (numbers: Partial<Shape>) => unknown;
}): VNode {
  const commit = (key: string, text: string): unknown =>
    text !== '' && change({ [key]: key.length > 1 ? Math.max(1, Number(text)) : Number(text) });
  return (
    <>
      {(Object.entries(shape) as [string, number][]).map(([key, value]) => (
        <Field
          key={key}
          type="number"
          label={NAMES[key] ?? key}
          value={value}
          onCommit={(text) => commit(key, text)}
        />
      ))}
    </>
  );
}

/** The grid over the preview, on which pieces are drawn, moved and resized. `frame` is its size on the page. */
export function Surface({ frame, ...editing }: Pieces & { frame: Size }): VNode {
  const { label, grid, pieces, chosen, tool, movesAtOnce, choose } = editing;
  const surface = useRef<HTMLDivElement>(null);
  const drag = useRef<{ id: number; start: Point; shape?: Shape; to: (point: Point) => Shape }>();
  const pressed = useRef<number>();
  /** It is shown so until the table has it. */
  const [moving, setMoving] = useState<{ id: number; shape: Shape }>();
  useLayoutEffect(
    () => surface.current?.querySelector<HTMLElement>('[aria-pressed=true]')?.focus(),
    [chosen?.id],
  );

  const shapeOf = ({ id, shape }: Piece): Shape => (moving?.id === id ? moving.shape : shape);
  const save = (id: number, shape: Shape, key?: string): void => {
    setMoving({ id, shape });
    void Promise.resolve(id === NEW ? editing.add(shape) : editing.reshape(id, shape, key)).then(() =>
      setMoving((now) => (now?.shape === shape ? undefined : now)),
    );
  };
  const gridPoint = ({ clientX, clientY }: PointerEvent): Point => {
    const { x, y, width, height } = surface.current?.getBoundingClientRect() ?? new DOMRect();
    return { x: ((clientX - x) * grid.width) / width, y: ((clientY - y) * grid.height) / height };
  };
  const dragging =
    (id: number, to: (point: Point, from: Point) => Shape) =>
    (event: PointerEvent): void => {
      if (event.button) return;
      const from = gridPoint(event);
      event.stopPropagation();
      surface.current?.setPointerCapture(event.pointerId);
      drag.current = { id, start: { x: event.x, y: event.y }, to: (point) => to(point, from) };
    };
  const move = (event: PointerEvent): void => {
    const { current } = drag;
    if (
      !current ||
      (!current.shape && Math.hypot(event.x - current.start.x, event.y - current.start.y) < LEAST_DRAG)
    )
      return;
    setMoving({ id: current.id, shape: (current.shape = current.to(gridPoint(event))) });
  };
  const drop = (): void => {
    const { id = NEW, shape } = drag.current ?? {};
    if (id !== NEW || !shape) choose(id === NEW ? pressed.current : id);
    if (shape) save(id, shape);
    drag.current = pressed.current = undefined;
  };
  const press = (event: KeyboardEvent, one: Piece): void => {
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
    if (event.key === 'Delete' || (event.key === 'Escape' && one.isUnsaved)) editing.remove(one.id);
    if (event.key === 'Escape') choose(undefined);
    if (!arrow) return;
    event.preventDefault();
    save(one.id, moved(shapeOf(one), { x: arrow.x * step, y: arrow.y * step }, grid), `nudge ${one.id}`);
  };
  const piece = (one: Piece): VNode => {
    const [shape, isChosen] = [shapeOf(one), one.id === chosen?.id];
    const slide = dragging(one.id, (to, from) => moved(shape, { x: to.x - from.x, y: to.y - from.y }, grid));
    return (
      <button
        key={one.id}
        class={`region ${one.isUnsaved ? 'unsaved' : ''}`}
        aria-pressed={isChosen}
        aria-label={one.description}
        style={placed(shape, grid)}
        onPointerDown={isChosen || movesAtOnce ? slide : () => (pressed.current = one.id)}
        onClick={({ detail }) => detail || choose(one.id)}
        onKeyDown={(event) => press(event, one)}
      >
        <span>{one.name}</span>
      </button>
    );
  };
  return (
    <div
      class="grid drawing"
      aria-label={label}
      role="group"
      ref={surface}
      style={{ ...frame }}
      onPointerDown={dragging(NEW, (to, from) => spanned(tool, from, to, grid))}
      onPointerMove={move}
      onLostPointerCapture={drop}
    >
      {pieces.map(piece)}
      {moving?.id === NEW && <span class="region unsaved" style={placed(moving.shape, grid)} />}
      {chosen &&
        handlesOf(shapeOf(chosen)).map(({ at, anchor }) => (
          <span
            class="handle"
            style={placed({ ...at, width: 0, height: 0 }, grid)}
            onPointerDown={dragging(chosen.id, (to) => spanned(toolOf(chosen.shape), anchor, to, grid))}
          />
        ))}
    </div>
  );
}
