import type { Canvas } from '../card/video-mode';
import type { Point, Rotation, Size } from '../media';
import { frameOf, turned } from './geometry';

// Regions are written on a grid that is stretched over the canvas.

/** A rectangle is placed by its top left corner, and a circle by its centre. */
export type Shape = Point & (Size | { radius: number });

export interface Rollover {
  /** Null for a picture that is missing. */
  on: string | null;
  off: string | null;
  /** The picture's top left for a rectangle, its centre for a circle. Null puts it at the region. */
  origin: Point | null;
  /** The origin is its top left for a circle too. */
  isFromCorner?: boolean;
}

export interface Region {
  shape: Shape;
  rollover: Rollover | null;
}

export const DEFAULT_GRID: Size = { width: 1024, height: 768 };

export function contains(shape: Shape, { x, y }: Point): boolean {
  if ('radius' in shape) return Math.hypot(x - shape.x, y - shape.y) <= shape.radius;
  return x >= shape.x && x < shape.x + shape.width && y >= shape.y && y < shape.y + shape.height;
}

export function boundsOf(shape: Shape): Point & Size {
  if (!('radius' in shape)) return shape;
  const { x, y, radius } = shape;
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

/** Shapes that only touch do not. */
export function overlap(a: Shape, b: Shape): boolean {
  if ('radius' in a) {
    if ('radius' in b) return Math.hypot(a.x - b.x, a.y - b.y) < a.radius + b.radius;
    const outside = (at: number, start: number, length: number): number =>
      Math.max(0, start - at, at - start - length);
    return Math.hypot(outside(a.x, b.x, b.width), outside(a.y, b.y, b.height)) < a.radius;
  }
  if ('radius' in b) return overlap(b, a);
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Turned through 180 degrees about the middle of the grid. */
export function flipped(shape: Shape, grid: Size): Shape {
  const { width, height } = 'radius' in shape ? { width: 0, height: 0 } : shape;
  return { ...shape, x: grid.width - shape.x - width, y: grid.height - shape.y - height };
}

/** A point of the panel as the visitor sees it, on a picture that is turned clockwise. */
export function unturned({ x, y }: Point, panel: Size, rotation: Rotation): Point {
  if (rotation === 90) return { x: y, y: panel.width - x };
  if (rotation === 180) return { x: panel.width - x, y: panel.height - y };
  return rotation === 270 ? { x: panel.height - y, y: x } : { x, y };
}

/** Where on the grid a point of the panel lies. Undefined on the black bars. */
export function onGrid(
  point: Point,
  panel: Size,
  rotation: Rotation,
  canvas: Canvas,
  grid: Size,
): Point | undefined {
  const screen = turned(panel, rotation);
  const frame = frameOf(canvas, screen);
  const seen = unturned(point, panel, rotation);
  const x = (seen.x - (screen.width - frame.width) / 2) * (grid.width / frame.width);
  const y = (seen.y - (screen.height - frame.height) / 2) * (grid.height / frame.height);
  return contains({ x: 0, y: 0, ...grid }, { x, y }) ? { x, y } : undefined;
}
