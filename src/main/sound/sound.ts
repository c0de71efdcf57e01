import type { Log } from '../../core/events';
import { isClip } from '../../core/media-kinds';
import { note, problemAt, wholeFile } from '../../core/problem';
import type { ClipItem, FromStage, StageOutput, ToStage } from '../../core/stage/messages';
import { canGoOutRaw } from '../../core/stage/sound';
import type { DeviceLog } from '../devices/drivers/device-log';
import type { Probe } from '../media/probe';
import type { Tools } from '../media/tools';
import type { Settings } from '../settings/settings-table';
import { RawSound } from './raw-sound';
import { SoundOutputs } from './sound-outputs';
import { StalledSound } from './stalled-sound';

export interface SoundOwner {
  settings: () => Settings;
  deviceLog: DeviceLog;
  ownsMixer: boolean;
  /** Tells each problem once. */
  log: Log;
  tools: Tools;
  tellStage(message: ToStage): void;
  restartSoundService?: () => void;
  sourceOf: (mediaId: string) => Probe | undefined;
}

/** The one that is on, and the next. */
const CLIPS_READY = 2;

/** Tells the stage where sound is to go, and sends out raw AC-3 itself. */
export class Sound {
  readonly outputs: SoundOutputs;
  private readonly raw: RawSound;
  private readonly stalled: StalledSound;
  private hasHadStage = false;
  /** By layer: the clips at the head of its plan that ask for raw AC-3. */
  private readonly planned = new Map<number, ClipItem[]>();
  private told = '';

  constructor(private readonly owner: SoundOwner) {
    const { settings, deviceLog: log, tools, sourceOf, restartSoundService, ownsMixer } = owner;
    const changed = (): void => this.tellRouting();
    this.outputs = new SoundOutputs({
      settings,
      log,
      changed,
      ownsMixer,
      restartSoundService,
      askStage: () => owner.tellStage({ type: 'list-outputs' }),
    });
    this.stalled = new StalledSound(log, this.outputs.pulse, restartSoundService);
    this.raw = new RawSound({ tools, log, changed, sourceOf, device: () => this.digitalDevice() });
  }

  get isAnyMapped(): boolean {
    return this.outputs.isAnyMapped;
  }

  async stageListed(outputs: StageOutput[]): Promise<void> {
    await this.outputs.stageListed(outputs);
    this.tellRouting();
  }

  followSettings(): void {
    this.outputs.followSettings();
  }

  toStage(message: ToStage): void {
    if (message.type === 'reset') this.planned.clear();
    else if (message.type === 'plan') {
      const clips = message.items.slice(0, CLIPS_READY).filter(isClip);
      this.planned.set(
        message.layer,
        clips.filter(({ sound, gain }) => sound.raw && gain),
      );
    } else return;
    this.raw.expect([...this.planned.values()].flat().filter(canGoOutRaw));
  }

  fromStage(message: FromStage): void {
    if (message.type === 'ready') this.stageCame();
    if (message.type === 'sound') this.stalled[message.isStalled ? 'begin' : 'end']();
    if (message.type === 'position') this.raw.moved(message.item, message.ms);
    const item =
      message.type === 'started' && [...this.planned.values()].flat().find(({ id }) => id === message.item);
    if (!item) return;
    this.raw.started(item.id);
    const why = this.whyDecoded(item);
    const text = `the card asks for raw AC-3, and gets decoded sound${why}`;
    if (why)
      this.owner.log({ type: 'problem', ...problemAt(wholeFile('sound.ac3'), note('ac3-decoded', text)) });
  }

  async close(): Promise<void> {
    this.stalled.forget();
    await Promise.all([this.outputs.close(), this.raw.close()]);
  }

  private stageCame(): void {
    this.stalled.forget();
    this.tellRouting();
    // If the server is frozen now, this stage's sound service will need a new start later.
    if (this.hasHadStage) void this.outputs.pulse.look();
    this.hasHadStage = true;
  }

  private whyDecoded({ media }: ClipItem): string | undefined {
    if (process.platform !== 'linux') return ', as it can be sent on Linux only.';
    if (!this.digitalDevice()) return '. If a receiver is attached, set sound.ac3 to its digital output.';
    return media.isAc3 ? undefined : ' from each clip whose own sound is not 48 kHz AC-3.';
  }

  private digitalDevice(): { name: string; isSink: boolean } | null {
    const name = this.owner.settings()['sound.ac3'].trim();
    if (!name || process.platform !== 'linux') return null;
    return { name, isSink: this.outputs.pulse.sinks?.some((sink) => sink.name === name) ?? false };
  }

  private tellRouting(): void {
    const routing = { outputs: this.outputs.outputs, sendsRaw: this.raw.works };
    if (this.told !== JSON.stringify(routing)) this.owner.tellStage({ type: 'routing', ...routing });
    this.told = JSON.stringify(routing);
  }
}
