import type { TextWidget } from '../../core/stage/widgets';
import { element } from '../page/elements';

const TYPING_MS = 60;
const SHORTEST_PAUSE_MS = 250;
/** In heights of a line, each second. */
const TICKER_SPEED = 2;
const MOST_KEPT = 4096;

type Strings = Pick<TextWidget, 'strings' | 'dropped' | 'mode' | 'pauseMs'>;

/** Goes round a text widget's strings. A change to the list does not interrupt the one that is showing. */
export class StringsInTurn {
  private widget: Strings | undefined;
  /** Counted from the first string that the widget ever had. */
  private next = 0;
  private timer: number | undefined;
  private typed = '';

  constructor(private readonly box: HTMLElement) {}

  follow(widget: Strings): void {
    this.widget = widget;
    if (widget.mode === 'immediate' || !widget.strings.length) {
      this.stop();
      this.box.textContent = this.typed = widget.strings.at(-1) ?? '';
    } else if (this.timer === undefined) this.showNext();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private showNext(): void {
    const { strings, dropped, mode, pauseMs } = this.widget as Strings;
    const place = this.next - dropped < strings.length ? Math.max(0, this.next - dropped) : 0;
    const string = strings[place] ?? '';
    this.next = dropped + place + 1;
    const pause = (): void => this.after(Math.max(SHORTEST_PAUSE_MS, pauseMs), () => this.showNext());
    if (mode === 'ticker') this.scroll(string);
    else if (mode === 'typed') this.type(Array.from(this.typed ? `\n${string}` : string), pause);
    else {
      this.box.textContent = string;
      pause();
    }
  }

  private type(characters: string[], done: () => void): void {
    const { box } = this;
    box.textContent = this.typed = (this.typed + (characters.shift() ?? '')).slice(-MOST_KEPT);
    box.scrollTop = box.scrollHeight;
    if (characters.length) this.after(TYPING_MS, () => this.type(characters, done));
    else done();
  }

  /** The next string sets out once this one is in, and a gap after it. */
  private scroll(string: string): void {
    const { box } = this;
    const runner = element('span', 'ticker', string);
    box.append(runner);
    const lineHeight = Math.max(1, runner.offsetHeight);
    const msFor = (pixels: number): number => (1000 * pixels) / (TICKER_SPEED * lineHeight);
    const distance = box.clientWidth + runner.offsetWidth;
    runner.animate({ transform: ['none', `translateX(${-distance}px)`] }, msFor(distance)).onfinish = () =>
      runner.remove();
    this.after(msFor(runner.offsetWidth + 2 * lineHeight), () => this.showNext());
  }

  private after(ms: number, action: () => void): void {
    this.timer = window.setTimeout(action, Math.min(ms, 2 ** 31 - 1));
  }
}
