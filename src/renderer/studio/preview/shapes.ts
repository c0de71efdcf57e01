import type { Point, Size } from '../../../core/media';
import { boundsOf, type Shape } from '../../../core/stage/regions';

export type Tool = 'rectangle' | 'circle';

const within = (value: number, least: number, most: number): number =>
  Math.round(Math.max(least, Math.min(most, value)));

/** A rectangle from corner to corner, or a circle from its centre. It stays on the grid. */
export function spanned(tool: Tool, from: Point, to: Point, { width, height }: Size): Shape {
  const onGrid = (point: Point): Point => ({ x: within(point.x, 0, width), y: within(point.y, 0, height) });
  const [{ x, y }, end] = [onGrid(from), onGrid(to)];
  if (tool === 'circle')
    return { x, y, radius: within(Math.hypot(to.x - x, to.y - y), 1, Math.min(x, y, width - x, height - y)) };
  const size = { width: Math.abs(end.x - x) || 1, height: Math.abs(end.y - y) || 1 };
  return { x: Math.min(x, end.x), y: Math.min(y, end.y), ...size };
}

export function moved(shape: Shape, by: Point, grid: Size): Shape {
  const { x, y, width, height } = boundsOf(shape);
  const along = (step: number, start: number, room: number): number =>
    within(step, Math.min(0, -start), Math.max(0, room - start));
  return {
    ...shape,
    x: shape.x + along(by.x, x, grid.width - width),
    y: shape.y + along(by.y, y, grid.height - height),
  };
}

/** Where it can be taken hold of to be resized, each with the point that then stays. */
export function handlesOf(shape: Shape): { at: Point; anchor: Point }[] {
  const { x, y } = shape;
  if ('radius' in shape) return [{ at: { x: x + shape.radius, y }, anchor: { x, y } }];
  const corner = (right: number, down: number): Point => ({
    x: x + right * shape.width,
    y: y + down * shape.height,
  });
  return [0, 1].flatMap((right) =>
    [0, 1].map((down) => ({ at: corner(right, down), anchor: corner(1 - right, 1 - down) })),
  );
}

export const toolOf = (shape: Shape): Tool => ('radius' in shape ? 'circle' : 'rectangle');

/** Styles that lay an element over this part of the grid. */
export function placed(shape: Shape, grid: Size): Record<string, string> {
  const { x, y, width, height } = boundsOf(shape);
  const [across, down] = [
    (n: number) => `${(100 * n) / grid.width}%`,
    (n: number) => `${(100 * n) / grid.height}%`,
  ];
  return {
    left: across(x),
    top: down(y),
    width: across(width),
    height: down(height),
    borderRadius: 'radius' in shape ? '50%' : '',
  };
}
