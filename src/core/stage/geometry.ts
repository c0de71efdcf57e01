import type { ImageMode, ViewMode } from '../card/look';
import type { Canvas } from '../card/video-mode';
import type { Point, Size } from '../media';

// Everything on the stage is centred, so a size says where a thing goes.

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
