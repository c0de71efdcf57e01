import type { StageFailure } from '../../core/media';
import { isSoundOnly } from '../../core/media-kinds';
import type { Fragment } from '../../core/mp4/segments';
import { causeOf } from '../../core/problem';
import type { ClipItem } from '../../core/stage/messages';
import { WakeUp } from '../../core/wake-up';
import { BrokenTransfer, ClipStream, type ClipPart } from './clip-stream';
import type { Feed, FeedOwner, Span } from './feed';
import { SAME_TIME_SECONDS } from './frame-timing';
import { partsFrom } from './parts-from';
import { PictureTrack } from './picture-track';
import { canSettle, hasRoom, timeToForget, type Ahead } from './read-ahead';
import { SoundTrack, toSamples, toSeconds } from './sound-track';
import { BrokenTimeline } from './track-buffer';

/** Sound that is this far behind the picture has ended. */
const SOUND_OVERDUE_SECONDS = 3;

const failureOf = (thrown: unknown): StageFailure => ({
  cause: thrown instanceof BrokenTransfer ? 'transfer' : 'decoder',
  reason: causeOf(thrown),
});

/** Joins clips end to end in one MediaSource. One loop does everything, so operations never overlap. */
export class Timeline implements Feed {
  readonly spans: Span[] = [];
  readonly patienceMs = 10_000;
  readonly isLive = false;
  loading: ClipItem;
  isReading = true;
  endsAt = Infinity;
  lastFrameAt = 0;
  private readonly source = new MediaSource();
  private readonly closing = new AbortController();
  private readonly wakeUp = new WakeUp();
  private tracks: { sound: SoundTrack | undefined; picture: PictureTrack | undefined } | undefined;
  private end: number;
  private forgottenTo = 0;
  private playing = false;
  /** Chromium opens the sound device once, with as many channels as the first clip has. */
  private isSurround: boolean | undefined;

  constructor(
    private readonly media: HTMLMediaElement,
    first: ClipItem,
    private readonly owner: FeedOwner,
  ) {
    this.loading = first;
    this.end = toSamples(owner.leadIn);
    const url = URL.createObjectURL(this.source);
    this.source.addEventListener('sourceopen', () => void this.run(url), { once: true });
    media.src = url;
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  start(): void {
    this.playing = true;
    this.wakeUp.notify();
  }

  notify(): void {
    this.wakeUp.notify();
  }

  close(): void {
    this.closing.abort();
    this.wakeUp.notify();
  }

  private async run(url: string): Promise<void> {
    URL.revokeObjectURL(url);
    try {
      for (let item: ClipItem | undefined = this.loading; item;) {
        [this.loading, this.isReading] = [item, true];
        const { failure }: Span = await this.appendClip(item);
        this.isReading = false;
        // One that broke off may be taken up again, so nothing is joined to it.
        item = failure ? undefined : await this.successorOf(item);
      }
      this.source.endOfStream();
      this.endsAt = toSeconds(this.end);
    } catch (thrown) {
      if (!this.closing.signal.aborted) this.owner.broke(this.loading, failureOf(thrown));
    }
  }

  private async successorOf(item: ClipItem): Promise<ClipItem | undefined> {
    await this.waitForRoom();
    await this.waitUntil(() => canSettle(this.owner.successorOf(item), this.ahead));
    const next = this.owner.successorOf(item);
    return typeof next === 'string' || this.owner.isSurround(next) !== this.isSurround ? undefined : next;
  }

  private async appendClip(item: ClipItem): Promise<Span> {
    const leading = isSoundOnly(item) ? 'sound' : 'picture';
    const start = this.end;
    const span: Span = { item, start: toSeconds(start) };
    /** Sound waits here until the picture is known to last as long. */
    const sounds: Fragment[] = [];
    const from = this.tracks ? 0 : (item.fromMs ?? 0) / 1000;
    const stream = new ClipStream(item.media.id, this.closing.signal, from);
    const parts = this.partsOf(item, stream);
    let shift: number | undefined;
    this.tracks?.sound?.beginClip();
    try {
      for await (const { fragment, hasSound, opening } of from ? partsFrom(parts, leading, from) : parts) {
        // Silence is put in for a muted video: turning it down at the seam would come a moment late.
        const isHeard = hasSound && !this.owner.isSilent && (item.gain > 0 || leading === 'sound');
        if (fragment.track.kind === 'sound' && isHeard) sounds.push(fragment);
        if (fragment.track.kind === leading) {
          if (shift === undefined && !fragment.keyframes.length)
            throw new Error('it does not start on a keyframe');
          span.start -= opening?.skipped ?? 0;
          if (opening) this.beginAt(opening.beginAt);
          shift ??= start - toSamples(fragment.start);
          await this.appendLeading(fragment, span, shift);
        }
        if (shift === undefined) continue;
        await this.appendSounds(sounds, shift, isHeard ? fragment.start + toSeconds(shift) : undefined);
        if (!this.playing && !hasRoom(this.ahead)) stream.rest();
        await this.waitForRoom();
      }
      if (shift === undefined) throw new Error(`it holds no ${leading}`);
    } catch (thrown) {
      if (thrown instanceof BrokenTimeline || this.closing.signal.aborted || !this.spans.length) throw thrown;
      if (this.end === start) this.owner.skipped(item, failureOf(thrown));
      else span.failure = failureOf(thrown);
    }
    if (shift !== undefined)
      for (const sound of sounds) await this.tracks?.sound?.append(sound, shift, this.end);
    await this.tracks?.sound?.fillTo(this.end);
    return span;
  }

  /** Of its two sound tracks, if it has two, only the one that is to be heard. */
  private async *partsOf(item: ClipItem, stream: ClipStream): AsyncGenerator<ClipPart> {
    for await (const part of stream.parts()) {
      const { kind, isSurround } = part.fragment.track;
      this.isSurround ??= this.owner.isSurround(item);
      if (kind !== 'sound' || isSurround === (this.isSurround && part.hasSurround)) yield part;
    }
  }

  /** Before anything is appended, so that no earlier frame is ever shown. */
  private beginAt(seconds: number): void {
    this.source.setLiveSeekableRange(0, seconds + 1);
    // A frame's own time may round to just before it.
    this.media.currentTime = seconds + SAME_TIME_SECONDS;
  }

  private async appendLeading(fragment: Fragment, span: Span, shift: number): Promise<void> {
    const { kind, mime } = fragment.track;
    if (!this.tracks) {
      this.tracks = {
        picture: kind === 'picture' ? new PictureTrack(this.source, mime) : undefined,
        sound: this.owner.isSilent ? undefined : new SoundTrack(this.source, this.isSurround ?? false),
      };
      await this.tracks.sound?.fillTo(toSamples(this.owner.leadIn));
    }
    await this.tracks.picture?.append(fragment, toSeconds(shift));
    if (!this.spans.includes(span)) this.spans.push(span);
    this.lastFrameAt = Math.max(this.lastFrameAt, fragment.lastFrameAt + toSeconds(shift));
    this.end = Math.max(this.end, toSamples(fragment.end) + shift);
  }

  /**
   * Appends the sound that the picture has caught up with, and silence if there is no more. `readTo` is how far a clip
   * with sound has been read. That can be long before the end of a frame that is held, whose sound is still to come.
   */
  private async appendSounds(sounds: Fragment[], shift: number, readTo: number | undefined): Promise<void> {
    for (let sound = sounds[0]; sound && toSamples(sound.end) + shift <= this.end; sound = sounds[0]) {
      await this.tracks?.sound?.append(sound, shift);
      sounds.shift();
    }
    const silentTo = readTo === undefined ? this.end : toSamples(readTo - SOUND_OVERDUE_SECONDS);
    if (!sounds.length) await this.tracks?.sound?.fillTo(silentTo);
  }

  private get ahead(): Ahead {
    const { currentTime } = this.media;
    return {
      isPlaying: this.playing,
      seconds: toSeconds(this.tracks?.sound?.end ?? this.end) - currentTime,
      ...(this.tracks?.picture?.heldAfter(currentTime) ?? { bytes: 0, frames: Infinity }),
    };
  }

  private async waitForRoom(): Promise<void> {
    // Reading far ahead would take the processor from a first frame that a visitor is waiting for.
    await this.waitUntil(() => hasRoom({ ...this.ahead, isPlaying: !this.media.paused }));
    const played = timeToForget(this.media.currentTime, this.forgottenTo);
    if (played === undefined) return;
    this.forgottenTo = played;
    await this.tracks?.picture?.forgetBefore(played);
    await this.tracks?.sound?.buffer.removeBefore(played);
  }

  private async waitUntil(condition: () => boolean): Promise<void> {
    await this.wakeUp.until(() => this.closing.signal.aborted || condition());
    this.closing.signal.throwIfAborted();
  }
}
