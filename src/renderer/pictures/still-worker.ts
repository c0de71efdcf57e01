import type { ImageMode } from '../../core/card/look';
import type { Canvas } from '../../core/card/video-mode';
import type { Point, Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import { frameOf, placeStill, startIn } from '../../core/stage/geometry';

export interface StillRequest {
  url: string;
  mode: ImageMode;
  canvas: Canvas;
  screen: Size;
  focus: Point | undefined;
}

export type StillAnswer = { bitmap: ImageBitmap } | { failure: string };

/** Draws the still as it will appear, so that a 50-megapixel photo costs one screen of memory to hold. */
async function draw({ url, mode, canvas, screen, focus }: StillRequest): Promise<ImageBitmap> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(await response.text());
  const still = await createImageBitmap(await response.blob());
  const frame = frameOf(canvas, screen);
  const { width, height } = placeStill(still, mode, canvas, screen);
  const surface = new OffscreenCanvas(
    Math.max(1, Math.round(frame.width)),
    Math.max(1, Math.round(frame.height)),
  );
  // In main memory: a bitmap on the GPU would not outlive this worker.
  const context = surface.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('there is not enough memory to draw it');
  context.imageSmoothingQuality = 'high';
  const left = startIn(surface.width, width, focus && focus.x / still.width);
  const top = startIn(surface.height, height, focus && focus.y / still.height);
  context.drawImage(still, left, top, Math.max(1, Math.round(width)), Math.max(1, Math.round(height)));
  still.close();
  return surface.transferToImageBitmap();
}

addEventListener('message', ({ data }: MessageEvent<StillRequest>) => {
  draw(data).then(
    (bitmap) => postMessage({ bitmap } satisfies StillAnswer, { transfer: [bitmap] }),
    (thrown: unknown) => postMessage({ failure: causeOf(thrown) } satisfies StillAnswer),
  );
});
