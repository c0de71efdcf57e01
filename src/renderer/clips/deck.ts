import type { StageFailure } from '../../core/media';
import { hasMovingPicture } from '../../core/media-kinds';
import { causeOf } from '../../core/problem';
import type { Controls } from '../../core/stage/layers';
import { isStreamItem, type ClipItem, type ItemReport } from '../../core/stage/messages';
import { element } from '../page/elements';
import type { Speakers } from '../sound/speakers';
import { DeckPace } from './deck-pace';
import { DeckSound } from './deck-sound';
import type { Feed, Span, Successor } from './feed';
import { firstFrameIsUp, hasMoreToPlay, lastFrameIsOver, SAME_TIME_SECONDS, shownTime } from './frame-timing';
import { LEAD_IN_SECONDS, LeadIn } from './lead-in';
import type { StartDelay } from './start-delay';
import { StreamFeed } from './stream-feed';
import { Timeline } from './timeline';
import { VideoPicture } from './video-picture';

export interface DeckOwner {
  readonly speakers: Speakers;
  readonly startDelay: StartDelay;
  readonly controls: Controls | undefined;
  successorOf(item: ClipItem): Successor;
  /** How many seconds before this item's end the next must be told to start. */
  headStartAfter(item: ClipItem): number;
  /** Undefined while it is not heading for its end. */
  tellSecondsLeft(item: ClipItem, seconds: number | undefined): void;
  report(report: ItemReport): void;
  tellPosition(item: number, ms: number): void;
  /** How far into itself the item should be now, if it has a set time. */
  wantedMs(item: ClipItem): number | undefined;
  /** It is too far from there to be steered. */
  cutToTime(item: ClipItem): void;
  /** It stands still though it has all that it needs, so the fault is not the file's. */
  stuck(): void;
  /** Its media element has failed through no fault of the clip that is on, as when the sound device does. */
  reload(): void;
}

export interface DeckOptions {
  isSilent?: boolean;
  /** It begins with silence, to be steered so that it starts just as another deck ends. */
  hasLeadIn?: boolean;
}

const TICK_MS = 100;
const RELEASE_AFTER_MS = 400;
const NEW_STAGE_MS = 3000;
/** The player counts on from the last position that it was told, until that is this far out. */
const DRIFT_MS = 8;
/** A new stage takes a clip up from the last position that was told. */
const TELL_EVERY_MS = 500;
/** A clip's clock is the sound device's, so that is the first suspect when it stands still. */
const DOUBT_SOUND_AFTER_MS = 1000;

/** One media element, playing a run of videos, or of sounds, that follow each other without a gap. */
export class Deck {
  readonly picture: VideoPicture | undefined;
  /** Resolves when the first frame is waiting. A deck that fails says so itself, and is then over. */
  readonly ready: Promise<void>;
  /** A deck reports its end early, so that the next can get going. This resolves at the true end. */
  lastMoments: Promise<void> | undefined;
  private readonly media = element('video', 'placed');
  private readonly feed: Feed;
  private readonly sound: DeckSound;
  private readonly pace = new DeckPace(this.media);
  private leadIn: LeadIn | undefined;
  private state: 'waiting' | 'called' | 'playing' | 'running out' | 'halted' = 'waiting';
  private hasPlayed = false;
  private timer: number | undefined;
  private lookAtStart: (() => boolean) | undefined;
  private isPaused = false;
  private wasStuck = false;
  private told = { at: NaN, ms: NaN };
  private progress = { time: -1, at: 0 };

  constructor(
    private readonly first: ClipItem,
    private owner: DeckOwner,
    { isSilent = owner.speakers.isStalled, hasLeadIn = false }: DeckOptions = {},
  ) {
    const { media } = this;
    media.disableRemotePlayback = true;
    this.picture = hasMovingPicture(first) ? new VideoPicture(media, first, () => this.dispose()) : undefined;
    this.sound = new DeckSound(media, first, owner.speakers, () => this.owner.controls);
    this.ready = firstFrameIsUp(media, this.picture !== undefined).then(() => this.sound.routed);
    const leadIn = hasLeadIn && !isSilent ? LEAD_IN_SECONDS : 0;
    if (leadIn) void this.ready.then(() => (this.leadIn = new LeadIn(media, leadIn, owner.startDelay)));
    media.onended = () => this.notify();
    media.onerror = () => this.blameError();
    this.feed = new (isStreamItem(first) ? StreamFeed : Timeline)(media, first, {
      isSilent,
      leadIn,
      isSurround: (item) => owner.speakers.routeOf(item).isSurround,
      successorOf: (item) => this.owner.successorOf(item),
      skipped: (item, failure) => this.owner.report({ type: 'failed', item: item.id, ...failure }),
      broke: (item, failure) => this.fail(item, failure),
    });
  }

  get isOver(): boolean {
    return this.state === 'running out' || this.state === 'halted';
  }

  /** In milliseconds into its item. */
  get position(): number | undefined {
    return this.state === 'called' || this.state === 'playing' ? this.shownMs : undefined;
  }

  /** As `position`, but also once it has stopped. */
  get shownMs(): number {
    const span = this.feed.spans[0];
    if (this.feed.isLive) return 0;
    return span && this.hasPlayed
      ? Math.max(0, shownTime(this.media) - span.start) * 1000
      : (this.first.fromMs ?? 0);
  }

  /** Whether any of it has arrived. */
  get hasData(): boolean {
    return this.media.buffered.length > 0;
  }

  get isRolling(): boolean {
    return this.leadIn?.isRolling ?? false;
  }

  hasJoined(id: number): boolean {
    const { spans, loading } = this.feed;
    return (
      this.state === 'playing' && [loading, ...spans.map(({ item }) => item)].some((item) => item.id === id)
    );
  }

  /** A deck that was loaded on the off chance learns which item it is to be. */
  assignTo(item: ClipItem, owner: DeckOwner): this {
    // Changed in place, since the feed and the picture hold the same object.
    Object.assign(this.first, item);
    this.owner = owner;
    return this;
  }

  /** While it waits for its turn, it is told how much is left of the clip before it. */
  followClipBefore(secondsLeft: number | undefined): void {
    if (this.state !== 'waiting') return;
    this.leadIn?.follow(secondsLeft);
    this.feed.notify();
  }

  /** Its turn has come; it is started once it is ready. */
  call(): void {
    this.state = 'called';
    this.feed.start();
    this.watchStart();
  }

  /** Gives false if it is too late. */
  start(): boolean {
    const span = this.feed.spans[0];
    if (this.state !== 'called' || !span) return false;
    [this.state, this.hasPlayed] = ['playing', true];
    this.leadIn?.end();
    if (this.owner.wantedMs(span.item) !== undefined) this.pace.begin(Boolean(span.item.fromMs));
    this.enter(span);
    this.isPaused = true;
    this.tick();
    return true;
  }

  /** The plan, the controls or the operator's volume has changed. */
  notify(): void {
    if (this.state === 'playing') this.tick();
    else {
      this.sound.follow();
      this.feed.notify();
    }
  }

  /** Stops for good, with the frame left on the screen. */
  halt(): void {
    if (this.state === 'running out') return;
    const [span] = this.feed.spans;
    if (span && this.state === 'playing') {
      this.owner.tellPosition(span.item.id, this.position ?? 0);
      this.owner.tellSecondsLeft(span.item, undefined);
    }
    this.state = 'halted';
    clearTimeout(this.timer);
    this.feed.close();
    this.media.pause();
  }

  dispose(): void {
    this.halt();
    const release = (): void => {
      this.feed.close();
      this.sound.release();
      this.media.removeAttribute('src');
      this.media.load();
    };
    // Its frame may still be on the screen, and would turn black before the page is next drawn.
    if (this.hasPlayed) setTimeout(release, RELEASE_AFTER_MS);
    else release();
  }

  private tick(): void {
    clearTimeout(this.timer);
    const time = this.media.currentTime;
    const { spans, endsAt } = this.feed;
    while (spans[0] && spans[1] && spans[1].start <= time) {
      this.leave(spans[0]);
      this.enter(spans[1]);
      spans.shift();
    }
    const [span, next] = spans;
    if (!span) return;
    const { item } = span;
    this.sound.isHushed = this.pace.isHurrying;
    this.sound.follow(item);
    this.followPause();
    const speed = this.pace.follow(this.owner.controls?.speed ?? 1);
    const ms = Math.max(0, time - span.start) * 1000;
    if (hasMovingPicture(item)) this.picture?.follow(item, ms, this.owner.controls?.subtitleScale);
    this.feed.notify();
    if (!next) this.owner.tellSecondsLeft(item, this.isPaused || speed !== 1 ? undefined : endsAt - time);

    // The element's own `ended` event comes up to 100 ms late, so the end is told by the clock.
    const untilChange = (next?.start ?? endsAt - this.owner.headStartAfter(item)) - time;
    if (this.isPaused) this.owner.tellPosition(item.id, ms);
    else if (!next && (this.media.ended || untilChange < SAME_TIME_SECONDS)) this.runOut(span);
    else {
      this.timer = window.setTimeout(() => this.tick(), Math.min(TICK_MS, (untilChange * 1000) / speed + 1));
      this.watchProgress(time, item);
      this.watchDrift(item, ms);
      this.steer(item, ms);
    }
  }

  private steer(item: ClipItem, ms: number): void {
    const [{ pace, sound, owner }, wantedMs] = [this, this.owner.wantedMs(item)];
    if (wantedMs === undefined) return;
    pace.take(ms - wantedMs, sound.isHeard);
    if (pace.isTooFar) owner.cutToTime(item);
  }

  private followPause(): void {
    const { media } = this;
    const isPaused = this.owner.controls?.isPaused ?? false;
    if (isPaused === this.isPaused) return;
    [this.isPaused, this.progress.time] = [isPaused, -1];
    this.lookAtStart = isPaused || !media.paused ? undefined : this.owner.startDelay.watch(media);
    if (isPaused) media.pause();
    else media.play().catch((thrown: unknown) => this.playMuted(thrown));
  }

  private watchDrift({ id }: ClipItem, ms: number): void {
    const { told } = this;
    const at = performance.now();
    if (Math.abs(at - told.at - (ms - told.ms)) < DRIFT_MS && at < told.at + TELL_EVERY_MS) return;
    this.told = { at, ms };
    this.owner.tellPosition(id, ms);
  }

  private watchProgress(time: number, item: ClipItem): void {
    const now = performance.now();
    const { patienceMs } = this.feed;
    this.lookAtStart?.();
    if (time !== this.progress.time) this.progress = { time, at: now };
    else if (now - this.progress.at > patienceMs) this.stoodStill(item);
    else if (now - this.progress.at > DOUBT_SOUND_AFTER_MS) this.owner.speakers.check();
  }

  /** With a sound device that does not answer, not even a first frame is decoded. */
  private watchStart(): void {
    this.timer = window.setTimeout(() => {
      if (this.feed.spans.length) this.owner.speakers.check();
      this.watchStart();
    }, DOUBT_SOUND_AFTER_MS);
  }

  /** The first time, the player may bring a new stage. If it cannot, the clip is given up. */
  private stoodStill(item: ClipItem): void {
    const { media, feed, wasStuck } = this;
    if (wasStuck || !hasMoreToPlay(media, feed.isReading)) {
      const cause = wasStuck || media.buffered.length > 1 ? 'decoder' : 'starved';
      this.fail(item, { cause, reason: `it stood still for ${feed.patienceMs / 1000} s` });
      return;
    }
    this.wasStuck = true;
    this.progress.at += NEW_STAGE_MS;
    this.owner.stuck();
  }

  private enter({ item }: Span): void {
    this.owner.report({ type: 'started', item: item.id });
  }

  private leave({ item, start, failure }: Span): void {
    const ms = (this.feed.endsAt - start) * 1000;
    this.owner.report(
      failure ? { type: 'failed', item: item.id, ...failure, ms } : { type: 'ended', item: item.id },
    );
  }

  private runOut(last: Span): void {
    const { media, picture, feed } = this;
    this.state = 'running out';
    if (hasMovingPicture(last.item)) picture?.follow(last.item, Infinity);
    this.lastMoments = lastFrameIsOver(media, picture !== undefined, feed);
    this.leave(last);
  }

  /** An append fails seconds ahead of the playhead, and a decoder a few frames ahead of it. */
  private blameError(): void {
    const reason = this.media.error?.message ?? 'the decoder failed';
    if (reason.includes('AUDIO_RENDERER')) {
      void this.owner.speakers.list();
      if (this.position === undefined) this.halt();
      else this.owner.reload();
      return;
    }
    const decoding = this.feed.spans.findLast(({ start }) => start <= this.media.currentTime + 0.2);
    this.fail((/APPEND/.test(reason) ? undefined : decoding?.item) ?? this.feed.loading, {
      cause: 'decoder',
      reason,
    });
  }

  /** What follows is then played by a new deck, with a new MediaSource. */
  private fail(culprit: ClipItem, failure: StageFailure): void {
    if (this.isOver) return;
    const { position } = this;
    const isOn = culprit.id === (this.feed.spans[0]?.item ?? this.first).id;
    this.owner.report({ type: 'failed', item: culprit.id, ...failure, ms: isOn ? position : undefined });
    // The clip that is on is not at fault, and goes on from where it is.
    if (!isOn && position !== undefined) this.owner.reload();
    this.halt();
  }

  /** A browser that Vitrine did not start allows sound only after a click. */
  private playMuted(thrown: unknown): void {
    if (this.state !== 'playing' || !(thrown instanceof DOMException) || thrown.name !== 'NotAllowedError')
      return;
    this.media.muted = true;
    addEventListener('pointerdown', () => (this.media.muted = false), {
      once: true,
      signal: this.feed.closed,
    });
    this.media
      .play()
      .catch((again: unknown) => this.fail(this.feed.loading, { cause: 'starved', reason: causeOf(again) }));
  }
}
