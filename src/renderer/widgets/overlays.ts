import type { Corner, OverlayWidget } from '../../core/stage/widgets';
import { element } from '../page/elements';
import { mediaUrl } from '../page/link';
import type { Display } from '../pictures/display';
import { StringsInTurn } from './strings-in-turn';
import { WallClock } from './wall-clock';

/** Holds what is in each corner, so that a logo and a clock can share one. */
export class Corners {
  private readonly boxes = new Map<Corner, HTMLElement>();

  constructor(private readonly display: Display) {}

  add(corner: Corner, overlay: HTMLElement): void {
    const box = this.boxes.get(corner) ?? element('div', `corner ${corner.replace('-', ' ')}`);
    if (!box.isConnected) this.display.append(box);
    this.boxes.set(corner, box);
    if (overlay.parentElement !== box) box.append(overlay);
  }
}

export interface OverlaySurroundings {
  display: Display;
  corners: Corners;
  wallTime(): number;
}

/** A logo, a clock or a ticker. The style sheet gives each its size and look. */
export class OverlayView {
  private readonly text = element('div', '');
  private readonly root: HTMLElement;
  private readonly strings = new StringsInTurn(this.text);
  private readonly clock: WallClock;

  constructor(
    private readonly surroundings: OverlaySurroundings,
    private widget: OverlayWidget,
  ) {
    this.root =
      widget.kind === 'logo' ? element('img', 'logo') : element('div', `sign-${widget.kind}`, this.text);
    this.clock = new WallClock(() => surroundings.wallTime());
    if (widget.kind === 'ticker') surroundings.display.append(this.root);
  }

  draw(widget = this.widget): void {
    const { root, text } = this;
    const { display, corners } = this.surroundings;
    this.widget = widget;
    if (widget.kind === 'ticker') {
      display.setLength('ticker', root.offsetHeight);
      this.strings.follow({ strings: widget.strings, dropped: 0, mode: 'ticker', pauseMs: 0 });
      return;
    }
    corners.add(widget.corner, root);
    if (widget.kind === 'logo') root.setAttribute('src', mediaUrl(widget.picture));
    else {
      const hourCycle = widget.hours === null ? undefined : widget.hours === 12 ? 'h12' : 'h23';
      this.clock.start(
        undefined,
        { hour: hourCycle === 'h23' ? '2-digit' : 'numeric', minute: '2-digit', hourCycle },
        (time) => (text.textContent = time),
      );
    }
  }

  remove(): void {
    this.clock.stop();
    this.strings.stop();
    this.root.remove();
    if (this.widget.kind === 'ticker' && !document.querySelector('.sign-ticker'))
      this.surroundings.display.setLength('ticker', 0);
  }
}
