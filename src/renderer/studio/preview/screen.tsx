import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Rotation, Size } from '../../../core/media';
import { frameOf, turned } from '../../../core/stage/geometry';
import { useSize } from '../page/parts';

interface Props {
  /** In pixels, before turning. */
  panel: Size;
  rotation: Rotation;
  isDrawing: boolean;
  /** The number of another screen of the card, which only plays along. */
  other?: number | undefined;
  /** Given the screen's size on the page, as the visitor sees it. */
  children: (shown: Size) => ComponentChildren;
}

/** The stage hides the pointer and takes every key, which on a page would leave the author stranded. */
function tame(frame: HTMLIFrameElement): void {
  const stage = frame.contentWindow;
  if (!stage) return;
  stage.document.body.style.cursor = 'default';
  stage.addEventListener('keydown', (event) => event.key === 'Tab' && event.stopImmediatePropagation(), true);
  // A clip that began before the browser allowed sound waits for a press. This one is no touch.
  addEventListener('click', () => stage.dispatchEvent(new PointerEvent('pointerdown')), { once: true });
}

/** The player's own stage at the screen's true size, shrunk to fit and stood upright. */
export function PreviewScreen({ panel, rotation, isDrawing, other, children }: Props): VNode {
  const room = useRef<HTMLDivElement>(null);
  const seen = turned(panel, rotation);
  const shown = frameOf({ ...seen, aspect: seen.width / seen.height }, useSize(room));
  const style = {
    width: panel.width / devicePixelRatio,
    height: panel.height / devicePixelRatio,
    transform: `translate(-50%, -50%) rotate(${-rotation}deg) scale(${(shown.width / seen.width) * devicePixelRatio})`,
  };
  return (
    <div class="room" ref={room}>
      <div class="screen" style={{ ...shown }}>
        <iframe
          title={other ? `Screen ${other}` : 'Preview'}
          src={other ? `screen${other}/index.html` : 'index.html'}
          allow="autoplay"
          style={style}
          inert={isDrawing}
          onLoad={({ currentTarget }) => tame(currentTarget)}
        />
        {children(shown)}
      </div>
    </div>
  );
}
