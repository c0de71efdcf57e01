import type { Size } from '../../core/media';
import { pixelScale } from '../../core/stage/geometry';
import type { TextItem } from '../../core/stage/messages';
import { paginate } from '../../core/stage/pages';
import { cssLength, element } from '../page/elements';
import { PictureBox, type Picture } from './picture-box';

/** In canvas pixels. */
const CELL = { width: 12, height: 24 };
const MARGIN = 24;
const PAGE_MS = 5000;

/** White on black from the top left. What does not fit is shown page by page. */
export class TextPages implements Picture {
  readonly box = new PictureBox();
  readonly ready = Promise.resolve();
  private readonly text = element('div', 'filling text-page');
  private readonly timer = setInterval(() => this.turnPage(), PAGE_MS);
  private pages: string[][] = [];
  private page = 0;

  constructor(private readonly item: TextItem) {
    this.box.content.append(this.text);
  }

  layOut(screen: Size): void {
    const { canvas, lines } = this.item;
    const frame = this.box.fit(canvas, screen);
    const scale = pixelScale(canvas, screen).y;
    const cells = (side: keyof Size): number => Math.floor((frame[side] / scale - 2 * MARGIN) / CELL[side]);
    this.text.style.setProperty('--cell', cssLength(CELL.height * scale));
    this.pages = paginate(lines, cells('width'), cells('height'));
    this.draw();
  }

  dispose(): void {
    clearInterval(this.timer);
  }

  private turnPage(): void {
    if (this.box.state !== 'showing' || this.pages.length === 1) return;
    this.page++;
    this.draw();
  }

  private draw(): void {
    this.text.textContent = this.pages[this.page % this.pages.length]?.join('\n') ?? '';
  }
}
