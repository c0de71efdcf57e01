import type { Point } from '../../core/media';
import { framesInPage, onCapture, tell, tellFrame } from './link';

const ACTIVITY_MS = 500;

export const asShare = (part: number, whole: number): number => Math.min(1, Math.max(0, part / whole || 0));

/** A point of a frame, as a point of the page that holds it. Both are in shares. */
export function shareIn(frame: Element, { x, y }: Point): Point {
  const { left, top, width, height } = frame.getBoundingClientRect();
  return { x: asShare(left + x * width, innerWidth), y: asShare(top + y * height, innerHeight) };
}

/** The stage hears nothing that happens over a page, and needs it for regions, idle time and the operator's gesture. */
export function followPresses(): void {
  onCapture('pointerdown', ({ isTrusted, isPrimary, button, clientX, clientY }) => {
    if (isTrusted && isPrimary && !button)
      tell({ type: 'press', x: asShare(clientX, innerWidth), y: asShare(clientY, innerHeight) });
  });
  let toldAt = -Infinity;
  for (const type of ['pointermove', 'touchmove', 'wheel', 'keydown'])
    addEventListener(
      type,
      (event) => {
        const isHover = event instanceof PointerEvent && !event.buttons;
        if (!event.isTrusted || isHover || event.timeStamp < toldAt + ACTIVITY_MS) return;
        toldAt = event.timeStamp;
        tell({ type: 'activity' });
      },
      { capture: true, passive: true },
    );
}

/** Acts out a touch that did not come through the system. */
export function tap({ x, y }: Point): void {
  const [clientX, clientY] = [x * innerWidth, y * innerHeight];
  const target = document.elementFromPoint(clientX, clientY);
  const frame = framesInPage().find((one) => one === target);
  if (frame) {
    const { left, top, width, height } = frame.getBoundingClientRect();
    tellFrame(frame, { type: 'tap', x: (clientX - left) / width, y: (clientY - top) / height });
    return;
  }
  const details = {
    clientX,
    clientY,
    bubbles: true,
    cancelable: true,
    composed: true,
    isPrimary: true,
    pointerType: 'touch',
  };
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) {
    if (type === 'pointerup' && target instanceof HTMLElement) target.focus();
    target?.dispatchEvent(new PointerEvent(type, details));
  }
}
