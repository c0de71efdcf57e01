import type { PlayerEvent } from '../../core/events';
import { MOST_LOGGED, type Logged } from '../../core/studio/messages';

const LONGEST_TEXT = 1000;

/** The newest of what the preview has done. A script that prints without end only pushes out older lines. */
export class PreviewLog {
  private lines: Logged[] = [];
  private count = 0;

  add(event: PlayerEvent | { type: 'say'; text: string }): void {
    const short = 'text' in event ? { ...event, text: event.text.slice(0, LONGEST_TEXT) } : event;
    this.lines.push({ ...short, id: ++this.count, time: new Date().toTimeString().slice(0, 8) });
    if (this.lines.length > 2 * MOST_LOGGED) this.lines = this.lines.slice(-MOST_LOGGED);
  }

  after(id: number): Logged[] {
    return this.lines.filter((line) => line.id > id).slice(-MOST_LOGGED);
  }
}
