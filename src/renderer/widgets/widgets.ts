import type { Colour } from '../../core/card/look';
import type { Size } from '../../core/media';
import { pixelScale, placeZone, turned } from '../../core/stage/geometry';
import type { ClockWidget, OverlayWidget, PlacedWidget, Widget, WidgetStyle } from '../../core/stage/widgets';
import { cssLength, element } from '../page/elements';
import { mediaUrl } from '../page/link';
import type { Display } from '../pictures/display';
import { placeAt, zIndexOf } from '../pictures/picture-box';
import { Corners, OverlayView } from './overlays';
import { StringsInTurn } from './strings-in-turn';
import { WallClock } from './wall-clock';

const cssColour = ([red, green, blue, alpha]: Colour): string =>
  `rgb(${red} ${green} ${blue} / ${alpha / 255})`;

/** What all widgets share. */
interface Surroundings {
  display: Display;
  wallTime(): number;
  familyOf(font: string): string;
}

class WidgetView {
  private readonly text = element('div', 'widget-text');
  private readonly root = element('div', 'widget', this.text);
  private readonly strings = new StringsInTurn(this.text);
  private backdrop: HTMLImageElement | undefined;
  private readonly clock = new WallClock(() => this.surroundings.wallTime());

  constructor(
    private readonly surroundings: Surroundings,
    private widget: PlacedWidget,
  ) {
    surroundings.display.append(this.root);
  }

  draw(widget = this.widget): void {
    this.widget = widget;
    const { root, text } = this;
    const screen = this.surroundings.display.size;
    const area = placeZone(widget.zone, screen);
    placeAt(root, area);
    Object.assign(root.style, {
      zIndex: zIndexOf(widget.depth),
      color: cssColour(widget.foreground),
      backgroundColor: cssColour(widget.background),
    });
    if (widget.kind === 'field') {
      const scale = pixelScale(widget.zone.canvas, screen);
      text.classList.add('field');
      text.style.setProperty('--cell', `${(widget.cell.width * scale.x) / devicePixelRatio}px`);
      text.style.setProperty('--line', `${(widget.cell.height * scale.y) / devicePixelRatio}px`);
      text.textContent = widget.lines.join('\n');
      return;
    }
    const box = this.applyStyle(widget, area, (widget.quarterTurns ?? 0) * 90);
    if (widget.kind === 'text') {
      text.style.textAlign = widget.alignment;
      text.style.setProperty('--line', `${box.height / widget.lineCount / devicePixelRatio}px`);
      this.strings.follow(widget);
    } else {
      text.style.textAlign = 'center';
      text.style.setProperty('--line', cssLength(box.height));
      this.startClock(widget, box);
    }
  }

  remove(): void {
    this.clock.stop();
    this.strings.stop();
    this.root.remove();
  }

  /** Gives the size of the box that the text is in, before it is turned. */
  private applyStyle({ font, backdrop, textArea, zone }: WidgetStyle, area: Size, degrees: number): Size {
    const { text, surroundings } = this;
    const scale = pixelScale(zone.canvas, surroundings.display.size);
    const seen = textArea
      ? {
          x: textArea.x * scale.x,
          y: textArea.y * scale.y,
          width: textArea.width * scale.x,
          height: textArea.height * scale.y,
        }
      : { ...area, x: 0, y: 0 };
    const box = turned({ width: seen.width, height: seen.height }, degrees);
    placeAt(text, {
      ...box,
      x: seen.x + (seen.width - box.width) / 2,
      y: seen.y + (seen.height - box.height) / 2,
    });
    text.style.transform = degrees ? `rotate(${degrees}deg)` : '';
    text.style.fontFamily = font ? `${surroundings.familyOf(font)}, Inter` : '';
    if (backdrop) {
      const image = (this.backdrop ??= element('img', 'filling'));
      if (image.getAttribute('src') !== mediaUrl(backdrop.id)) image.src = mediaUrl(backdrop.id);
      image.style.objectFit = backdrop.isStretched ? 'fill' : 'none';
      this.root.prepend(image);
    }
    return box;
  }

  private startClock({ shows, language }: ClockWidget, box: Size): void {
    this.clock.start(
      language,
      shows === 'date' ? { dateStyle: 'long' } : { timeStyle: 'medium' },
      (written) => {
        this.text.textContent = written;
        // Small enough for one line, at a generous width for each character.
        this.text.style.fontSize = cssLength(
          Math.min(0.74 * box.height, box.width / (0.62 * written.length)),
        );
      },
    );
  }
}

const isOverlay = (widget: Widget): widget is OverlayWidget => !('zone' in widget);

type View = WidgetView | OverlayView;

/** A show's text fields, text zones, clocks and overlays. */
export class Widgets implements Surroundings {
  clockOffsetMs = 0;
  readonly corners: Corners;
  private views = new Map<number, View>();
  private fonts = new Map<string, FontFace>();

  constructor(readonly display: Display) {
    this.corners = new Corners(display);
    display.onLayOut(() => this.views.forEach((view) => view.draw()));
  }

  set(id: number, widget: Widget | null): void {
    const { views } = this;
    if (!widget) {
      views.get(id)?.remove();
      views.delete(id);
      return;
    }
    const view =
      views.get(id) ?? (isOverlay(widget) ? new OverlayView(this, widget) : new WidgetView(this, widget));
    views.set(id, view);
    // An id keeps its kind of widget for as long as it has one.
    view.draw(widget as never);
  }

  /** Starts afresh. Gives what takes the old ones off the screen. */
  retire(): () => void {
    const { views, fonts } = this;
    [this.views, this.fonts] = [new Map<number, View>(), new Map<string, FontFace>()];
    return () => {
      views.forEach((view) => view.remove());
      fonts.forEach((font) => document.fonts.delete(font));
    };
  }

  wallTime(): number {
    return Date.now() + this.clockOffsetMs;
  }

  familyOf(id: string): string {
    const font = this.fonts.get(id) ?? new FontFace(`font-${id}`, `url("${mediaUrl(id)}")`);
    this.fonts.set(id, font);
    document.fonts.add(font);
    return `font-${id}`;
  }
}
