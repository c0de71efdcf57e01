import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Rotation, Size } from '../../../core/media';
import { frameOf, turned } from '../../../core/stage/geometry';
import { STUDIO_PRESSED } from '../../../core/stage/messages';
import { hostOfScreen } from '../../../core/studio/messages';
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

function addressOf(other: number | undefined): string {
  if (!other) return 'index.html';
  return Object.assign(new URL(`screen${other}/index.html`, location.href), { hostname: hostOfScreen(other) })
    .href;
}

function passOnFirstClick({ contentWindow }: HTMLIFrameElement): void {
  addEventListener('click', () => contentWindow?.postMessage(STUDIO_PRESSED, '*'), { once: true });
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
          src={addressOf(other)}
          allow="autoplay"
          style={style}
          inert={isDrawing}
          onLoad={({ currentTarget }) => passOnFirstClick(currentTarget)}
        />
        {children(shown)}
      </div>
    </div>
  );
}
