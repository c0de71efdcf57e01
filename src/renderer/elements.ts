import type { Size } from '../core/media';
import { turned } from '../core/stage/geometry';

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/** Centres an element in its parent, so that it covers `seen` after turning. Sizes are in screen pixels. */
export function centre(target: HTMLElement, seen: Size, parent: Size, degrees = 0): void {
  const css = (pixels: number): string => `${Math.round(pixels) / devicePixelRatio}px`;
  const { width, height } = turned(seen, degrees);
  Object.assign(target.style, {
    width: css(width),
    height: css(height),
    left: css((parent.width - width) / 2),
    top: css((parent.height - height) / 2),
    transform: degrees ? `rotate(${degrees}deg)` : '',
  });
}
