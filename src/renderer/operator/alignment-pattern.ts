import type { Pattern } from '../../core/stage/operator';
import { element } from '../page/elements';
import type { Display } from '../pictures/display';

const SECOND_MS = 1000;
const BLINK: Keyframe[] = [
  { opacity: 1 },
  { opacity: 1, offset: 0.1 },
  { opacity: 0.1, offset: 0.1 },
  { opacity: 0.1 },
];

/** Names a screen, draws lines that run on across a wall, and blinks on each of the group's seconds. */
export class AlignmentPattern {
  private parts: HTMLElement[] = [];

  constructor(
    private readonly display: Display,
    private readonly groupTime: () => number | undefined,
  ) {}

  show(pattern: Pattern | null): void {
    for (const part of this.parts.splice(0)) part.remove();
    if (!pattern) return;
    const [grid, lamp] = [element('div', 'pattern-grid'), element('span', '')];
    const lines = pattern.lines.map((line) => element('p', '', line));
    const label = element(
      'div',
      'pattern-label',
      element('div', '', element('h1', '', pattern.title), ...lines, lamp),
    );
    this.parts = [grid, label];
    this.display.append(grid);
    this.display.appendToScreen(label);
    const blinking = lamp.animate(BLINK, { duration: SECOND_MS, iterations: Infinity });
    blinking.startTime = performance.now() - ((this.groupTime() ?? 0) % SECOND_MS);
  }
}
