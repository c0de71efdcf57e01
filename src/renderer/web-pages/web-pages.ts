import type { Point, Rotation, Size } from '../../core/media';
import type { FromStage, PageItem, ToStage } from '../../core/stage/messages';
import { unturned } from '../../core/stage/regions';
import type { PageWord, TextFieldInPage } from '../../core/stage/web-page';
import type { Display } from '../pictures/display';
import type { ScreenKeyboard } from '../visitors/screen-keyboard';
import { WebPage, type PageOwner, type PageUse } from './web-page';

export interface PagesParts {
  display: Display;
  gain(): number;
  tellPlayer: (message: FromStage) => void;
  /** A press in a page, in shares of the panel. Only one that `isSure` may open the operator screen. */
  pressed(at: Point, isSure: boolean): void;
}

const KEYBOARD_MODULE = './keyboard.js';

/** The web pages that are on, and what they share: the keys, and the keyboard on the screen. */
export class WebPages implements PageOwner {
  private readonly on = new Set<WebPage>();
  private focused: WebPage | undefined;
  private isCovered = false;
  private typing: WebPage | undefined;
  private keyboard: Promise<ScreenKeyboard> | undefined;

  constructor(private readonly parts: PagesParts) {}

  get gain(): number {
    return this.parts.gain();
  }

  get screen(): Size {
    return this.parts.display.size;
  }

  get rotation(): Rotation {
    return this.parts.display.rotation;
  }

  load(item: PageItem): WebPage {
    return new WebPage(item, this);
  }

  tell({ page: item, word }: Extract<ToStage, { type: 'to-page' }>): void {
    for (const page of this.on) if ((item ?? page.turn?.item) === page.turn?.item) page.tell(word);
  }

  /** A tap from a panel that the player reads itself, as shares of the panel. */
  tapAt({ x, y }: Point): void {
    const { width, height } = this.parts.display.panel;
    const at = { x: (x * width) / devicePixelRatio, y: (y * height) / devicePixelRatio };
    const target = this.on.size ? document.elementFromPoint(at.x, at.y) : undefined;
    for (const page of this.on) if (page.element === target) page.tap(at);
  }

  /** The operator screen takes the keys while it is open. */
  setCovered(isCovered: boolean): void {
    if (isCovered === this.isCovered) return;
    this.isCovered = isCovered;
    this.showKeyboard(undefined, null);
    this.moveFocus();
  }

  /** Their show is over. */
  retire(): void {
    for (const page of this.on) page.retire();
  }

  changed(page: WebPage): void {
    this.on[page.turn ? 'add' : 'delete'](page);
    if (page === this.typing && !page.takesTouches) this.showKeyboard(undefined, null);
    this.moveFocus();
  }

  said(page: number, word: PageWord): void {
    this.parts.tellPlayer({ type: 'page-word', page, word });
  }

  used(page: WebPage, use: PageUse, isSure: boolean): void {
    const { display, tellPlayer } = this.parts;
    if (use.type === 'key') {
      const { key, code, isOperatorChord: isHeld } = use;
      if (isSure || key === 'Escape')
        dispatchEvent(
          new KeyboardEvent('keydown', { key, code, ctrlKey: isHeld, altKey: isHeld, shiftKey: isHeld }),
        );
    } else if (use.type === 'field') {
      if (use.field ? page.takesTouches : page === this.typing) this.showKeyboard(page, use.field);
    } else if (!page.takesTouches || this.isCovered) return;
    else if (use.type === 'activity') tellPlayer(use);
    else {
      const { x, y } = page.onWindow(use);
      const { width, height } = display.panel;
      this.parts.pressed({ x: (x * devicePixelRatio) / width, y: (y * devicePixelRatio) / height }, isSure);
    }
  }

  /** In the studio, the author's own fields keep it. */
  private moveFocus(): void {
    const wanted = this.isCovered ? undefined : [...this.on].findLast(({ takesTouches }) => takesTouches);
    if (wanted === this.focused) return;
    const before = this.focused;
    this.focused = wanted;
    if (top !== window && !document.hasFocus()) return;
    before?.element?.blur();
    (wanted?.element ?? window).focus();
  }

  private showKeyboard(page: WebPage | undefined, field: TextFieldInPage | null): void {
    const { display } = this.parts;
    if (!page || !field) {
      this.typing = undefined;
      void this.keyboard?.then((keyboard) => keyboard.hide());
      return;
    }
    this.typing = page;
    const { x, y } = page.onWindow({ x: 0.5, y: field.y });
    const seen = unturned(
      { x: x * devicePixelRatio, y: y * devicePixelRatio },
      display.panel,
      display.rotation,
    );
    this.keyboard ??= (import(KEYBOARD_MODULE) as Promise<typeof import('../visitors/screen-keyboard')>).then(
      (module) => new module.ScreenKeyboard(display, (key) => this.typing?.tell({ type: 'type', key })),
    );
    void this.keyboard.then((keyboard) => keyboard.show(field, seen.y / display.ownSize.height));
  }
}
