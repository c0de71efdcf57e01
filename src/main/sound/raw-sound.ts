import type { ClipItem } from '../../core/stage/messages';
import type { DeviceLog } from '../devices/drivers/device-log';
import type { Probe } from '../media/probe';
import type { Tools } from '../media/tools';
import { Ac3Bursts, BURST } from './ac3-bursts';
import { DigitalOutput } from './digital-output';

export interface RawOwner {
  tools: Tools;
  log: DeviceLog;
  /** Null if none is set, or the system has none. */
  device(): { name: string; isSink: boolean } | null;
  sourceOf(mediaId: string): Probe | undefined;
  changed(): void;
}

const SILENCE = Buffer.alloc(BURST.bytes);
const TICK_MS = 8;
/** How far the device is fed ahead, against a late tick. */
const LEAD_MS = 32;
/** From ffmpeg's input to the socket. With the lead, this much of a clip is lost unless it follows another. */
const DEVICE_MS = 56;
const IN_STEP_MS = 40;
const OUT_OF_STEP_MS = 250;
/** After a longer hold-up, what was missed is left out. */
const MOST_CATCH_UP_MS = 100;
/** The device is kept between two clips, so that the receiver stays tuned in. */
const LINGER_MS = 5000;
/** A sound card's clock is not this machine's. Opening it anew at a clip's start undoes the drift. */
const REOPEN_AFTER_MS = 5 * 60 * 1000;

/** Sends the AC-3 of the clip that is on to a digital device, undecoded, in step with the stage. */
export class RawSound {
  private readonly output: DigitalOutput;
  /** By item: those that are on, or next. */
  private readonly tracks = new Map<number, { item: ClipItem; bursts: Ac3Bursts }>();
  private playing: { item: number; fromMs: number } | undefined;
  private lastStarted = 0;
  private timer: NodeJS.Timeout | undefined;
  /** When the device will have played all that it has been given. */
  private fedToMs = 0;
  private neededAtMs = 0;
  private round = 0;
  private didWork = true;

  constructor(private readonly owner: RawOwner) {
    this.output = new DigitalOutput(owner.tools, owner.log);
  }

  get works(): boolean {
    const device = this.owner.device();
    return device !== null && this.output.works(device.name);
  }

  /** The clips to have ready. Any other is stopped. */
  expect(items: ClipItem[]): void {
    const wanted = this.owner.device() ? items : [];
    for (const [id, track] of this.tracks)
      if (!wanted.some((item) => item.id === id) && this.tracks.delete(id)) track.bursts.close();
    for (const item of wanted) {
      const bursts =
        this.tracks.get(item.id)?.bursts ??
        new Ac3Bursts(this.owner.tools, this.owner.sourceOf(item.media.id));
      this.tracks.set(item.id, { item, bursts });
    }
    if (!wanted.length || this.timer) return;
    this.round = performance.now();
    this.timer = setInterval(() => this.tick(), TICK_MS);
    this.tick();
  }

  started(item: number): void {
    const now = performance.now();
    const isInStep = this.playing?.item === item && Math.abs(this.playing.fromMs - now) < IN_STEP_MS;
    if (!this.tracks.has(item) || this.lastStarted === item) return;
    this.lastStarted = item;
    if (!isInStep) this.playing = { item, fromMs: now - (this.tracks.get(item)?.item.fromMs ?? 0) };
    if (now - this.round > REOPEN_AFTER_MS) this.round = now;
  }

  /** A new stage takes a clip up a little before where the last one was. */
  moved(item: number, ms: number): void {
    const fromMs = performance.now() - ms;
    if (this.playing?.item === item && Math.abs(this.playing.fromMs - fromMs) > OUT_OF_STEP_MS)
      this.playing = { item, fromMs };
  }

  close(): Promise<void> {
    this.expect([]);
    clearInterval(this.timer);
    return this.output.close();
  }

  private tick(): void {
    const [now, device] = [performance.now(), this.owner.device()];
    if (this.tracks.size) this.neededAtMs = now;
    const isOver = !device || now - this.neededAtMs > LINGER_MS;
    this.output.use(isOver ? null : { ...device, round: this.round });
    if (isOver) {
      clearInterval(this.timer);
      this.timer = undefined;
    } else this.feed(now);
    if (this.didWork === this.works) return;
    this.didWork = this.works;
    this.owner.changed();
  }

  private feed(now: number): void {
    if (this.fedToMs < now - MOST_CATCH_UP_MS) this.fedToMs = now;
    for (; this.fedToMs < now + LEAD_MS; this.fedToMs += BURST.ms)
      this.output.write(this.burstAt(this.fedToMs + DEVICE_MS) ?? SILENCE);
  }

  /** It is fed ahead of the picture, so it crosses a seam before the stage tells of it. */
  private burstAt(heardMs: number): Buffer | undefined {
    const track = this.playing && this.tracks.get(this.playing.item);
    if (!this.playing || !track) return undefined;
    const { id, media } = track.item;
    const intoMs = heardMs - this.playing.fromMs;
    const next = [...this.tracks.values()].find(({ item }) => item.id > id && item.follows);
    if (!next || id !== this.lastStarted || intoMs < media.durationMs)
      return track.bursts.take(Math.floor(intoMs / BURST.ms));
    this.playing = { item: next.item.id, fromMs: this.playing.fromMs + media.durationMs };
    return this.burstAt(heardMs);
  }
}
