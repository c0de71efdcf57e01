import type { Size } from '../../core/media';
import { turned } from '../../core/stage/geometry';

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

export const cssLength = (screenPixels: number): string => `${Math.round(screenPixels) / devicePixelRatio}px`;

/** Centres an element in its parent, so that it covers `seen` after turning. Sizes are in screen pixels. */
export function centre(target: HTMLElement, seen: Size, parent: Size, degrees = 0): void {
  const { width, height } = turned(seen, degrees);
  Object.assign(target.style, {
    width: cssLength(width),
    height: cssLength(height),
    left: cssLength((parent.width - width) / 2),
    top: cssLength((parent.height - height) / 2),
    transform: degrees ? `rotate(${degrees}deg)` : '',
  });
}
