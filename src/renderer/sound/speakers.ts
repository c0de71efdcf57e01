import type { ClipItem, FromStage, StageOutput } from '../../core/stage/messages';
import { DEFAULT_ROUTING, routeOf, type Route, type Routing } from '../../core/stage/sound';
import { SoundCheck } from './sound-check';

/** Chromium's stand-ins for whichever device the system has chosen. */
const [DEFAULT_ID, CALLS_ID] = ['default', 'communications'];
const LIST_PATIENCE_MS = 3000;

/** The sound devices as Chromium has them, and which of them each output goes to. */
export class Speakers {
  /** The operator's volume, from 0 to 1. */
  gain = 1;
  routing: Routing = DEFAULT_ROUTING;
  private readonly listeners = new Set<() => void>();
  private readonly channelCounts = new Map<string, number>();
  private hadNone = false;
  private readonly soundCheck = new SoundCheck(() => {
    this.tellPlayer({ type: 'sound', isStalled: this.isStalled });
    this.changed();
  });

  constructor(
    private readonly tellPlayer: (message: FromStage) => void,
    /** The device has stalled, or there is one again. An element that was loaded while there was none stays silent for good. */
    private readonly changed: () => void,
  ) {
    navigator.mediaDevices.addEventListener('devicechange', () => {
      this.channelCounts.clear();
      void this.list();
    });
    this.soundCheck.warmUp();
  }

  /** While it is, clips have to play without sound, or they would stand still too. */
  get isStalled(): boolean {
    return this.soundCheck.isStalled;
  }

  /** A clip stands still, and the device may be the cause. */
  check(): void {
    this.soundCheck.check();
  }

  routeOf(item: ClipItem): Route {
    return routeOf(item, this.routing);
  }

  route(routing: Routing): void {
    this.routing = routing;
    for (const listener of this.listeners) listener();
  }

  /** Gives the way to stop. */
  onRouting(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Always answers, as the player may be waiting for it. */
  async list(): Promise<void> {
    const none = new Promise<MediaDeviceInfo[]>((resolve) => setTimeout(resolve, LIST_PATIENCE_MS, []));
    const devices = await Promise.race([navigator.mediaDevices.enumerateDevices().catch(() => []), none]);
    const outputs = devices
      .filter(({ kind, deviceId }) => kind === 'audiooutput' && deviceId !== CALLS_ID)
      .map(({ deviceId, label }): StageOutput => {
        const device = deviceId === DEFAULT_ID ? '' : deviceId;
        return { device, label, channels: this.channelsOf(device) };
      });
    this.tellPlayer({ type: 'outputs', outputs });
    if (this.hadNone && outputs.length) this.changed();
    this.hadNone = !outputs.length;
  }

  /** Asking opens the device, and on Linux the answer is always two. */
  private channelsOf(device: string): number {
    if (navigator.userAgent.includes('Linux')) return 2;
    if (!this.channelCounts.has(device)) {
      const context = new AudioContext({ sinkId: device } as AudioContextOptions);
      this.channelCounts.set(device, context.destination.maxChannelCount);
      void context.close();
    }
    return this.channelCounts.get(device) ?? 2;
  }
}
