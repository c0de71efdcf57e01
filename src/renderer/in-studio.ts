import { STUDIO_PRESSED } from '../core/stage/messages';

/** The stage hides the pointer and takes every key, which on the studio's page would leave the author stranded. */
export function fitIntoStudio(): void {
  document.body.style.cursor = 'default';
  addEventListener('keydown', (event) => event.key === 'Tab' && event.stopImmediatePropagation(), true);
  // A clip that began before the browser allowed sound waits for a press. This one is no touch.
  addEventListener('message', ({ source, data }) => {
    if (source === parent && data === STUDIO_PRESSED) dispatchEvent(new PointerEvent('pointerdown'));
  });
}
