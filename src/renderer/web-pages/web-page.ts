import { LIMITS } from '../../core/limits';
import type { Point, Rotation, Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import { canvasIn, pixelScale, turned } from '../../core/stage/geometry';
import type { PageControls } from '../../core/stage/layers';
import type { PageItem } from '../../core/stage/messages';
import { unturned } from '../../core/stage/regions';
import { parseFromPage, type FromPage, type PageWord, type ToPage } from '../../core/stage/web-page';
import { cssLength } from '../page/elements';
import { mediaUrl } from '../page/link';
import { PictureBox } from '../pictures/picture-box';
import type { LoadingPicture, Running, Turn } from '../pictures/stills';
import { openFrame, type Frame } from './frames';

/** What a visitor does in a page. */
export type PageUse = Extract<FromPage, { type: 'press' | 'key' | 'field' | 'activity' }>;

export interface PageOwner {
  readonly gain: number;
  readonly screen: Size;
  readonly rotation: Rotation;
  /** `isSure`: it is known to be a visitor's doing, and not the page's own. */
  used(page: WebPage, use: PageUse, isSure: boolean): void;
  said(item: number, word: PageWord): void;
  /** It has begun or ceased to take touches. */
  changed(page: WebPage): void;
}

const TICK_MS = 1000;
/** Ticks are counted, so that a machine's sleep is no hang. Both are over before the stage gives an item up. */
const MOST_UNANSWERED = 8;
const MOST_UNDRAWN = 15;
/** Its last picture would turn blank before the stage's next frame had covered it. */
const LINGER_MS = 300;
const UNIT = { width: 1, height: 1 };

/** One web page on the stage: loading, waiting for its turn, on, or over. */
export class WebPage implements LoadingPicture, Running {
  readonly box = new PictureBox();
  readonly ready: Promise<void>;
  readonly lingerMs = LINGER_MS;
  readonly running = this;
  hasFailed = false;
  onFailure: ((reason: string) => void) | undefined;
  /** While it is on. */
  turn: Turn | undefined;
  private frame: Frame | undefined;
  private controls: PageControls | undefined;
  private settle: ((failure?: string) => void) | undefined;
  private isClosed = false;
  private early: PageWord[] = [];
  private readonly counts = { unanswered: 0, undrawn: 0, messages: 0 };
  private readonly timer = setInterval(() => this.tick(), TICK_MS);

  constructor(
    private readonly item: PageItem,
    private readonly owner: PageOwner,
  ) {
    this.box.setZone({ ...item, isSeeThrough: item.options !== undefined });
    this.ready = new Promise((resolve, reject) => {
      this.settle = (failure) => (failure === undefined ? resolve() : reject(new Error(failure)));
    });
    this.open().catch((thrown: unknown) => this.fail(causeOf(thrown)));
  }

  get takesTouches(): boolean {
    return (
      this.turn !== undefined && !this.turn.controls()?.isHidden && (this.controls?.takesTouches ?? true)
    );
  }

  get element(): HTMLElement | undefined {
    return this.frame?.element;
  }

  takeTurn(turn: Turn): void {
    this.turn = turn;
    this.follow();
    for (const word of this.early.splice(0)) this.owner.said(turn.item, word);
  }

  /** It stays on the screen, but its show hears no more of it. */
  retire(): void {
    [this.turn, this.onFailure] = [undefined, undefined];
    this.follow();
  }

  /** The controls or the operator's volume have changed. */
  follow(): void {
    const controls = this.turn?.controls()?.page ?? this.controls;
    if (controls !== this.controls) {
      this.controls = controls;
      this.box.setZone({ ...(controls && { zone: controls.zone }), isSeeThrough: true });
      this.layOut(this.box.place(this.owner.screen));
    }
    this.frame?.element.toggleAttribute('inert', !this.takesTouches);
    this.tellState();
    this.owner.changed(this);
  }

  /** It is laid out in the canvas's pixels, so it looks the same on any screen. */
  layOut(screen: Size): void {
    const { zone, zoom = 1, rotation = 0, opacity = 1 } = this.controls ?? {};
    const canvas = zone ? canvasIn(zone) : this.item.canvas;
    const frame = this.box.fit(canvas, screen);
    const scale = zoom * (canvas === 'screen' ? 1 : pixelScale(canvas, screen).y / devicePixelRatio);
    const { width, height } = turned(frame, rotation);
    Object.assign(this.frame?.element.style ?? {}, {
      width: cssLength(width / scale),
      height: cssLength(height / scale),
      left: cssLength((frame.width - width / scale) / 2),
      top: cssLength((frame.height - height / scale) / 2),
      transform: scale === 1 && !rotation ? '' : `rotate(${rotation}deg) scale(${scale})`,
      opacity,
      background: this.item.options ? 'none' : '',
    });
  }

  tell(message: ToPage): void {
    this.frame?.tell(message);
  }

  /** A point of the page as a point of the window, in CSS pixels. */
  onWindow(share: Point): Point {
    const { left = 0, top = 0, width = 0, height = 0 } = this.element?.getBoundingClientRect() ?? {};
    const { x, y } = unturned(share, UNIT, ((360 - this.rotation) % 360) as Rotation);
    return { x: left + x * width, y: top + y * height };
  }

  tap(at: Point): void {
    const { left = 0, top = 0, width = 1, height = 1 } = this.element?.getBoundingClientRect() ?? {};
    this.tell({
      type: 'tap',
      ...unturned({ x: (at.x - left) / width, y: (at.y - top) / height }, UNIT, this.rotation),
    });
  }

  dispose(): void {
    this.isClosed = true;
    clearInterval(this.timer);
    this.retire();
    setTimeout(() => this.frame?.close(), LINGER_MS);
  }

  private get rotation(): Rotation {
    return ((this.owner.rotation + (this.controls?.rotation ?? 0)) % 360) as Rotation;
  }

  private async open(): Promise<void> {
    const { media, options } = this.item;
    const frame = await openFrame(media.id, options, {
      hear: (message) => this.hear(message),
      fail: (reason) => this.fail(reason),
    });
    if (this.isClosed) {
      frame.close();
      return;
    }
    this.frame = frame;
    this.layOut(this.box.place(this.owner.screen));
    this.box.content.append(frame.element);
    this.follow();
  }

  private hear(data: unknown): void {
    const { counts, frame, owner, turn } = this;
    if (++counts.messages > LIMITS.pageMessagesASecond)
      this.fail(`it sends more than ${LIMITS.pageMessagesASecond} messages a second`);
    const message = this.isClosed ? undefined : parseFromPage(data);
    if (!message || !frame) return;
    if (message.type === 'hello') this.greet();
    else if (message.type === 'alive') counts.unanswered = 0;
    else if (message.type === 'drawn') this.end();
    else if (message.type === 'failed') this.fail(message.reason);
    else if (message.type === 'word') {
      if (turn) owner.said(turn.item, message.word);
      else this.early = [...this.early, message.word].slice(0, LIMITS.pageMessagesASecond);
    } else if (frame.isInUse || !frame.knowsAllUse || message.type === 'field')
      owner.used(this, message as PageUse, frame.isInUse);
  }

  /** A new document has begun. */
  private greet(): void {
    this.counts.unanswered = 0;
    this.tellState();
    this.owner.used(this, { type: 'field', field: null }, false);
    for (const id of this.item.options?.fonts ?? [])
      fetch(mediaUrl(id))
        .then(async (response) => this.tell({ type: 'font', bytes: await response.arrayBuffer() }))
        .catch(() => undefined);
  }

  private tellState(): void {
    const [isOn, { gain }] = [this.turn !== undefined, this.owner];
    this.frame?.setMuted(!isOn || !gain);
    this.tell({ type: 'state', isOn, gain, hasScrollbars: this.controls?.hasScrollbars ?? false });
  }

  private tick(): void {
    const { counts } = this;
    counts.messages = 0;
    if (this.settle && ++counts.undrawn > MOST_UNDRAWN) this.fail(`it did not load in ${MOST_UNDRAWN} s`);
    else if (!this.settle && ++counts.unanswered > MOST_UNANSWERED) this.fail('it has stopped answering');
    else this.tell({ type: 'ping' });
  }

  /** Its loading is over. */
  private end(failure?: string): void {
    this.settle?.(failure);
    this.settle = undefined;
  }

  /** What it last drew stays for a moment, in which the show can put up something else. */
  private fail(reason: string): void {
    if (this.isClosed) return;
    const { onFailure, settle } = this;
    this.hasFailed = true;
    this.dispose();
    if (settle) this.end(reason);
    else onFailure?.(reason);
  }
}
