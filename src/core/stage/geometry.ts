import type { ImageMode, ViewMode } from '../card/look';
import type { Canvas } from '../card/video-mode';
import type { Area, Point, Rotation, Size } from '../media';

// Everything on the stage is centred, on the screen or in its zone, so a size says where a thing goes.

/** A part of a canvas, in its pixels. To what is shown in it, a zone is the screen. */
export interface Zone {
  canvas: Canvas;
  area: Area;
  /** What is shown in it is turned so far, clockwise. */
  turn?: Rotation | undefined;
}

/** A zone may reach past the screen, but a picture of any size would take all the memory. */
const MOST_SCREENS = 2;

function scaled(aspect: number, box: Size, pick: (a: number, b: number) => number): Size {
  const height = pick(box.height, box.width / aspect);
  return { width: height * aspect, height };
}

const fit = (aspect: number, box: Size): Size => scaled(aspect, box, Math.min);
const cover = (aspect: number, box: Size): Size => scaled(aspect, box, Math.max);
const aspectOf = ({ width, height }: Size): number => width / height;

/** The part of the screen that the canvas takes, in screen pixels. */
export function frameOf(canvas: Canvas, screen: Size): Size {
  return canvas === 'screen' ? screen : fit(canvas.aspect, screen);
}

/** How many screen pixels one of the canvas's takes. */
export function pixelScale(canvas: Canvas, screen: Size): Point {
  if (canvas === 'screen') return { x: 1, y: 1 };
  const frame = frameOf(canvas, screen);
  return { x: frame.width / canvas.width, y: frame.height / canvas.height };
}

/** In screen pixels. */
export function placeZone({ canvas, area }: Zone, screen: Size): Area {
  const [frame, scale] = [frameOf(canvas, screen), pixelScale(canvas, screen)];
  const along = (axis: keyof Point, side: keyof Size): [start: number, length: number] => {
    const edge = (at: number): number => Math.round((screen[side] - frame[side]) / 2 + at * scale[axis]);
    const start = edge(area[axis]);
    return [start, Math.min(MOST_SCREENS * screen[side], Math.max(1, edge(area[axis] + area[side]) - start))];
  };
  const [[x, width], [y, height]] = [along('x', 'width'), along('y', 'height')];
  return { x, y, width, height };
}

/** The canvas of what is shown in a zone, which has the same pixels. */
export function canvasIn({ canvas, area, turn = 0 }: Zone): Canvas {
  if (canvas === 'screen') return canvas;
  const [width, height] = [Math.max(1, area.width), Math.max(1, area.height)];
  const aspect = (canvas.aspect * (width / canvas.width)) / (height / canvas.height);
  return { ...turned({ width, height }, turn), aspect: turn % 180 ? 1 / aspect : aspect };
}

/** Where a picture of this length starts in its frame: centred, or with the share `focus` of it as near the centre as it can be. */
export function startIn(frame: number, length: number, focus = 0.5): number {
  const centred = frame / 2 - (length > frame && focus >= 0 ? focus : 0.5) * length;
  return Math.round(length > frame ? Math.min(0, Math.max(frame - length, centred)) : centred);
}

export function placeStill(still: Size, mode: ImageMode, canvas: Canvas, screen: Size): Size {
  const frame = frameOf(canvas, screen);
  const grid = canvas === 'screen' ? screen : canvas;
  // Artwork made for a TV canvas has the same oblong pixels, and is meant to fill it.
  if (mode === 3 || (still.width === grid.width && still.height === grid.height)) return frame;
  if (mode === 1) return fit(aspectOf(still), frame);
  if (mode === 2) return cover(aspectOf(still), frame);
  const { x, y } = pixelScale(canvas, screen);
  return { width: still.width * x, height: still.height * y };
}

export function placeVideo(video: Size, mode: ViewMode, canvas: Canvas, screen: Size): Size {
  const frame = frameOf(canvas, screen);
  if (mode === 0) return frame;
  return (mode === 1 ? fit : cover)(aspectOf(video), frame);
}

export function turned(size: Size, degrees: number): Size {
  return degrees % 180 ? { width: size.height, height: size.width } : size;
}
