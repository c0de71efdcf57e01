import type Hls from 'hls.js';
import type { ErrorData } from 'hls.js';
import { causeOf } from '../../core/problem';
import type { ClipItem } from '../../core/stage/messages';
import { mediaUrl } from '../page/link';
import type { Feed, FeedOwner, Span } from './feed';

const START_PATIENCE_MS = 10_000;
const AHEAD_SECONDS = { waiting: 2, playing: 20 };
const BEHIND_SECONDS = 4;
/** Of a frame at 24 a second. hls.js does not say how long the last one is. */
const LAST_FRAME_SECONDS = 0.042;

const besidePage = (name: string): string => new URL(name, location.href).href;

/** One HLS stream, through hls.js. Every address that it sees is an id of the player's. */
export class StreamFeed implements Feed {
  readonly spans: Span[];
  readonly isReading = true;
  readonly patienceMs = 5000;
  endsAt = Infinity;
  isLive = false;
  private readonly closing = new AbortController();
  private hls: Hls | undefined;
  private state: 'waiting' | 'put off' | 'called' = 'waiting';
  /** Known only where the picture has a buffer of its own. */
  private pictureEnd: number | undefined;

  constructor(
    private readonly media: HTMLMediaElement,
    readonly loading: ClipItem,
    private readonly owner: FeedOwner,
  ) {
    this.spans = [{ item: loading, start: 0 }];
    this.load().catch((thrown: unknown) => this.giveUp(causeOf(thrown)));
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  get lastFrameAt(): number {
    return this.endsAt - LAST_FRAME_SECONDS;
  }

  start(): void {
    const { hls, media } = this;
    if (hls) hls.config.maxBufferLength = hls.config.maxMaxBufferLength = AHEAD_SECONDS.playing;
    if (this.state === 'put off') hls?.loadSource(mediaUrl(this.loading.media.id));
    this.state = 'called';
    setTimeout(() => {
      if (!media.played.length) this.giveUp(`it did not start in ${START_PATIENCE_MS / 1000} s`);
    }, START_PATIENCE_MS);
  }

  notify(): void {
    // hls.js follows the playhead by itself.
  }

  /** The element is left as it is, so that its frame stays. */
  close(): void {
    if (this.closed.aborted) return;
    this.closing.abort();
    this.hls?.stopLoad();
    const destroy = (): void => this.hls?.destroy();
    if (this.media.readyState) this.media.addEventListener('emptied', destroy, { once: true });
    else destroy();
  }

  private async load(): Promise<void> {
    const { Hls } = (await import(besidePage('hls.js'))) as typeof import('./hls');
    if (this.closed.aborted) return;
    const ahead = this.state === 'called' ? AHEAD_SECONDS.playing : AHEAD_SECONDS.waiting;
    const hls = (this.hls = new Hls({
      workerPath: besidePage('hls-worker.js'),
      startPosition: (this.loading.fromMs ?? 0) / 1000 || -1,
      lowLatencyMode: false,
      maxBufferLength: ahead,
      maxMaxBufferLength: ahead,
      backBufferLength: BEHIND_SECONDS,
      // The first variant plays first, as it does on other players, with no test of speed before it.
      testBandwidth: false,
    }));
    hls.on(Hls.Events.LEVEL_LOADED, (_, { details }) => (this.isLive = details.live) && this.putOff());
    hls.on(Hls.Events.BUFFER_APPENDED, (_, { timeRanges: { video } }) => {
      if (video?.length) this.pictureEnd = video.end(video.length - 1);
    });
    hls.once(Hls.Events.FRAG_BUFFERED, () => this.skipToFirstFrame());
    hls.on(Hls.Events.BUFFERED_TO_END, () => (this.endsAt = this.pictureEnd ?? this.media.duration));
    hls.on(Hls.Events.ERROR, (_, failure) => failure.fatal && this.runOutAfter(failure));
    hls.loadSource(mediaUrl(this.loading.media.id));
    hls.attachMedia(this.media);
  }

  /** Time 0 is when the first frame is decoded, which may be some frames before it is shown. */
  private skipToFirstFrame(): void {
    const { buffered, currentTime } = this.media;
    if (buffered.length && currentTime < buffered.start(0)) this.media.currentTime = buffered.start(0);
  }

  /** What is live now will be stale by its turn, so it is loaded afresh then. */
  private putOff(): void {
    if (this.state === 'called') return;
    this.state = 'put off';
    this.hls?.stopLoad();
  }

  /** What has arrived is played before the failure is told. */
  private runOutAfter({ details }: ErrorData): void {
    const reason = /codec/i.test(details)
      ? 'its codecs are not ones that Chromium decodes'
      : details.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    const { buffered, paused } = this.media;
    const [span] = this.spans;
    if (paused || !buffered.length || !span) this.giveUp(reason);
    else [span.failure, this.endsAt] = [{ cause: 'transfer', reason }, buffered.end(buffered.length - 1)];
  }

  private giveUp(reason: string): void {
    if (!this.closed.aborted) this.owner.broke(this.loading, { cause: 'transfer', reason });
  }
}
