import type { Point } from '../../core/media';
import { cssLength, element } from '../page/elements';
import { button } from './parts';

const MOST_MARKS = 12;

/** Marks where each press lands, over the whole screen. */
export class TouchTest {
  readonly root: HTMLElement;
  private readonly reading = element('p', '', 'Touch anywhere. A ring should appear under your finger.');
  private readonly marks: HTMLElement[] = [];

  constructor(done: () => void) {
    this.root = element('div', 'touch-test', this.reading, button('Done', done));
  }

  /** In screen pixels, as the visitor sees it. */
  mark({ x, y }: Point): void {
    const mark = element('span', 'mark');
    Object.assign(mark.style, { left: cssLength(x), top: cssLength(y) });
    this.root.append(mark);
    if (this.marks.push(mark) > MOST_MARKS) this.marks.shift()?.remove();
    this.reading.textContent = `${Math.round(x)}, ${Math.round(y)}`;
  }
}
