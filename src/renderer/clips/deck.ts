import { causeOf } from '../../core/problem';
import type { ClipItem, ItemReport } from '../../core/stage/messages';
import { element } from '../elements';
import { Timeline, type Span, type Successor } from './timeline';
import { VideoPicture } from './video-picture';

export interface DeckOwner {
  /** The operator's volume, from 0 to 1. */
  readonly gain: number;
  successorOf(item: ClipItem): Successor;
  report(report: ItemReport): void;
}

const TICK_MS = 100;
const STALL_MS = 10_000;
const SEAM_NOTICE_SECONDS = 0.5;
/** By now the first frame of a clip has been shown, whether or not Chromium said so. */
const SEAM_PAST_SECONDS = 0.08;
/** A page that is not being drawn gets no frame callback. */
const FIRST_FRAME_PATIENCE_MS = 150;

/** One media element, playing a run of videos, or of sounds, that follow each other without a gap. */
export class Deck {
  readonly picture: VideoPicture | undefined;
  /** Resolves when the first frame is waiting. A deck that fails says so itself, and is then over. */
  readonly ready: Promise<void>;
  private readonly media = element('video', 'placed');
  private readonly timeline: Timeline;
  private state: 'waiting' | 'called' | 'playing' | 'over' = 'waiting';
  private timer: number | undefined;
  private progress = { time: -1, at: 0 };

  constructor(
    first: ClipItem,
    private readonly owner: DeckOwner,
  ) {
    const { media } = this;
    media.disableRemotePlayback = true;
    this.picture = first.kind === 'video' ? new VideoPicture(media, first, () => this.dispose()) : undefined;
    this.ready = new Promise((resolve) => {
      if (this.picture) media.requestVideoFrameCallback(() => resolve());
      media.onloadeddata = () => setTimeout(resolve, this.picture ? FIRST_FRAME_PATIENCE_MS : 0);
    });
    media.onended = () => this.finish();
    media.onerror = () => this.blameError();
    this.timeline = new Timeline(media, first, {
      successorOf: (item) => owner.successorOf(item),
      skipped: (item, reason) => owner.report({ type: 'failed', item: item.id, reason }),
      broke: (item, reason) => this.fail(item, reason),
    });
  }

  get isOver(): boolean {
    return this.state === 'over';
  }

  /** Its turn has come; it starts once it is ready. */
  call(): void {
    this.state = 'called';
    this.timeline.start();
  }

  start(): void {
    const span = this.timeline.spans[0];
    if (this.state !== 'called' || !span) return;
    this.state = 'playing';
    this.enter(span);
    this.media.play().catch((thrown: unknown) => this.playMuted(thrown));
    this.tick();
  }

  /** The plan or the operator's volume has changed. */
  notify(): void {
    if (this.state === 'playing') this.tick();
    else this.timeline.notify();
  }

  /** Stops for good, with the frame left on the screen. */
  halt(): void {
    this.state = 'over';
    clearTimeout(this.timer);
    this.timeline.close();
    this.media.pause();
  }

  dispose(): void {
    this.halt();
    this.media.removeAttribute('src');
    this.media.load();
  }

  private tick(): void {
    clearTimeout(this.timer);
    const time = this.media.currentTime;
    const { spans } = this.timeline;
    while (spans[0] && spans[1] && spans[1].start <= time) {
      this.leave(spans[0]);
      this.enter(spans[1]);
      spans.shift();
    }
    const [span, next] = spans;
    if (!span) return;
    const { item } = span;
    this.media.volume = item.gain * this.owner.gain;
    const untilSeam = next ? next.start - time : Infinity;
    if (item.kind === 'video') {
      this.picture?.showSubtitles(item, (time - span.start) * 1000);
      if (next && untilSeam < SEAM_NOTICE_SECONDS) this.picture?.prepareSeam(span, next);
      else if (time - span.start > SEAM_PAST_SECONDS) this.picture?.settleOn(item);
    }
    this.timeline.notify();
    this.timer = window.setTimeout(() => this.tick(), Math.min(TICK_MS, untilSeam * 1000 + 1));
    this.watchForStall(time, item);
  }

  private watchForStall(time: number, item: ClipItem): void {
    const now = performance.now();
    if (time !== this.progress.time) this.progress = { time, at: now };
    else if (now - this.progress.at > STALL_MS) this.fail(item, `it stood still for ${STALL_MS / 1000} s`);
  }

  private enter({ item }: Span): void {
    this.owner.report({ type: 'started', item: item.id });
  }

  private leave({ item, failure }: Span): void {
    this.owner.report(
      failure ? { type: 'failed', item: item.id, reason: failure } : { type: 'ended', item: item.id },
    );
  }

  private finish(): void {
    if (this.state !== 'playing') return;
    this.tick();
    this.halt();
    const last = this.timeline.spans[0];
    if (last?.item.kind === 'video') this.picture?.showSubtitles(last.item, -1);
    if (last) this.leave(last);
  }

  /** An append fails seconds ahead of the playhead, and a decoder a few frames ahead of it. */
  private blameError(): void {
    const reason = this.media.error?.message ?? 'the decoder failed';
    const decoding = this.timeline.spans.findLast(({ start }) => start <= this.media.currentTime + 0.2);
    this.fail((/APPEND/.test(reason) ? undefined : decoding?.item) ?? this.timeline.loading, reason);
  }

  /** What follows is then played by a new deck, with a new MediaSource. */
  private fail(culprit: ClipItem, reason: string): void {
    if (this.state === 'over') return;
    const current = this.timeline.spans[0];
    const wasOn = this.state !== 'waiting';
    this.halt();
    this.owner.report({ type: 'failed', item: culprit.id, reason });
    if (wasOn && current && current.item.id !== culprit.id) this.leave(current);
  }

  /** A browser that Vitrine did not start allows sound only after a click. */
  private playMuted(thrown: unknown): void {
    if (this.state !== 'playing' || !(thrown instanceof DOMException) || thrown.name !== 'NotAllowedError')
      return;
    this.media.muted = true;
    addEventListener('pointerdown', () => (this.media.muted = false), {
      once: true,
      signal: this.timeline.closed,
    });
    this.media.play().catch((again: unknown) => this.fail(this.timeline.loading, causeOf(again)));
  }
}
