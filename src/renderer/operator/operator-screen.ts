import type { Point } from '../../core/media';
import { CornerGesture, GESTURE_STEPS, type OperatorView } from '../../core/stage/operator';
import { unturned } from '../../core/stage/regions';
import { element } from '../page/elements';
import type { Display } from '../pictures/display';
import { ClockPage } from './clock-page';
import { HeldTouch } from './held-touch';
import { GroupPage, ListPage, pageOf, PAGES, type Page, type SendAction } from './pages';
import { button, Part } from './parts';
import { PinPad } from './pin-pad';
import { TouchTest } from './touch-test';

const ACCESS_NOTES: Record<OperatorView['access'], string> = {
  open: '',
  'needs-pin': 'Read-only until it is unlocked.',
  'read-only': 'Read-only, as no PIN is set. Set operator.pin to make changes here.',
};
const WORKING_KEYS = ['Tab', 'Enter', ' ', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown', 'Home', 'End'];

/** Draws the operator screen over the show, and hears the gesture that asks for it. */
export class OperatorScreen {
  readonly heldTouch = new HeldTouch();
  private readonly tabs = new Part(element('nav', ''));
  private readonly body = new Part(element('main', ''));
  private readonly remark = element('p', '');
  private readonly foot = new Part(element('footer', ''));
  private readonly panel = element('section', '', this.tabs.root, this.body.root, this.foot.root);
  private readonly root = element('div', 'operator', this.panel);
  private readonly ownPages = { Group: new GroupPage(), Clock: new ClockPage() };
  private readonly listPage = new ListPage();
  private readonly gesture = new CornerGesture();
  private view: OperatorView | null = null;
  private page: Page | PinPad = 'Status';
  private touchTest: TouchTest | undefined;

  constructor(
    private readonly display: Display,
    private readonly act: SendAction,
  ) {
    addEventListener('pointerdown', ({ isPrimary, clientX, clientY }) => {
      if (isPrimary) this.pressed({ x: clientX * devicePixelRatio, y: clientY * devicePixelRatio });
    });
    this.remark.setAttribute('role', 'status');
    this.root.addEventListener('wheel', () => act({ do: 'stay' }), { passive: true });
  }

  show(view: OperatorView | null): void {
    if (view && !this.view) this.display.appendToScreen(this.root);
    if (!view || (view.access === 'open' && this.page instanceof PinPad))
      this.page = view ? 'Settings' : 'Status';
    this.view = view;
    if (view) {
      this.draw();
      return;
    }
    this.root.remove();
    this.endTouchTest();
  }

  /** A tap from a panel that the player reads itself, as shares of the screen's width and height. */
  pressAt({ x, y }: Point): void {
    const { panel } = this.display;
    const at = { x: x * panel.width, y: y * panel.height };
    const [clientX, clientY] = [at.x / devicePixelRatio, at.y / devicePixelRatio];
    const control = document.elementFromPoint(clientX, clientY);
    this.pressed(at);
    control
      ?.closest('button:enabled')
      ?.dispatchEvent(new MouseEvent('click', { clientX, clientY, bubbles: true }));
  }

  /** A press in a web page. A page could make up a whole gesture, so its last step has to be known to be a person's. */
  pressInPage({ x, y }: Point, isSure: boolean): void {
    const { width, height } = this.display.panel;
    this.pressed({ x: x * width, y: y * height }, isSure);
  }

  /** Gives whether the browser is to act on the key, as for any button or list. Undefined if it is the card's. */
  takeKey(event: KeyboardEvent): boolean | undefined {
    const { key, code, ctrlKey, altKey, shiftKey, metaKey } = event;
    // By its place and by its letter, for every layout.
    const isChord = ctrlKey && altKey && shiftKey && (code === 'KeyO' || key.toLowerCase() === 'o');
    if (isChord && !event.repeat) this.act({ do: this.view ? 'close' : 'open' });
    if (isChord) return false;
    if (!this.view || ctrlKey || altKey || metaKey) return undefined;
    this.act({ do: key === 'Escape' ? 'close' : 'stay' });
    const { page, view } = this;
    if (/^\d$/.test(key) && view.access === 'needs-pin' && !(page instanceof PinPad)) this.askForPin();
    if (this.page instanceof PinPad && this.page.type(key)) return false;
    if (this.page === 'Devices' && !event.repeat && key !== 'Tab') this.act({ do: 'key', key, code });
    return WORKING_KEYS.includes(key);
  }

  private pressed(onPanel: Point, mayOpen = true): void {
    const { panel, rotation, ownSize: size } = this.display;
    const seen = unturned(onPanel, panel, rotation);
    this.touchTest?.mark(seen);
    const steps = this.view ? 0 : this.gesture.press(seen, size, performance.now());
    this.heldTouch.pressed(steps);
    if (this.view) this.act({ do: 'stay' });
    else if (steps === GESTURE_STEPS && mayOpen) this.act({ do: 'open' });
  }

  private turnTo(page: Page | PinPad): void {
    this.page = page;
    this.draw();
    this.body.root.scrollTop = 0;
  }

  private askForPin(): void {
    this.turnTo(new PinPad((pin) => this.act({ do: 'unlock', pin })));
  }

  private beginTouchTest(): void {
    this.touchTest ??= new TouchTest(() => this.endTouchTest());
    this.root.append(this.touchTest.root);
    this.panel.inert = true;
  }

  private endTouchTest(): void {
    this.touchTest?.root.remove();
    [this.touchTest, this.panel.inert] = [undefined, false];
  }

  private draw(): void {
    const { view, page, act } = this;
    if (!view) return;
    const { access, remark, problems } = view;
    const labelOf = (one: Page): string =>
      one === 'Problems' && problems.length ? `${one} (${problems.length})` : one;
    const isPad = page instanceof PinPad;
    this.tabs.show([isPad || page, problems.length], () => [
      ...PAGES.map((one) => button(labelOf(one), () => this.turnTo(one), { isOn: one === page, name: one })),
      button('Touch test', () => this.beginTouchTest()),
    ]);
    if (page === 'Group' || page === 'Clock') {
      this.ownPages[page].show(view, act);
      this.body.show(page, () => [this.ownPages[page].root]);
    } else if (page === 'Counters' || page === 'Devices') {
      this.listPage.show(page, view, act);
      this.body.show(page, () => [this.listPage.root]);
    } else if (!isPad) {
      const [data, draw] = pageOf(page, view, act);
      this.body.show([page, data], () => [draw()]);
    } else if (!page.root.isConnected) this.body.show(performance.now(), () => [page.root]);
    // Changed in place, so that a countdown does not take the buttons from under a finger.
    const note = remark || ACCESS_NOTES[access];
    this.remark.className = remark ? 'remark' : '';
    if (note !== this.remark.textContent) this.remark.textContent = note;
    this.foot.show(access, () => [
      this.remark,
      ...(access === 'needs-pin' ? [button('Unlock', () => this.askForPin())] : []),
      button('Restart', () => this.turnTo('Restart'), { isDisabled: access !== 'open' }),
      button('Exit Vitrine', () => this.turnTo('Exit'), { isDisabled: access !== 'open' }),
      button('Close', () => act({ do: 'close' })),
    ]);
  }
}
