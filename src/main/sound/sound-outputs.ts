import type { StageOutput } from '../../core/stage/messages';
import { SOUND_OUTPUTS, type Routing, type SoundOutput } from '../../core/stage/sound';
import type { Device, DeviceLog } from '../devices/device-log';
import type { Settings } from '../store/settings-table';
import { findDefault, findOutput, type Found } from './find-output';
import { PulseWatch } from './pulse-watch';

export interface OutputsOwner {
  settings(): Settings;
  log: DeviceLog;
  /** Has the stage list its devices again. */
  askStage(): void;
  changed(): void;
  /** Chromium's sound service never tries again once it has found no server, or no sink. */
  restartSoundService?: () => void;
}

const SURROUND_CHANNELS = 6;
const LOOK_AGAIN_MS = 2000;
const SERVICE_START_MS = 700;
/** The server moves a lost device's stream to another. Chromium keeps that stream for 5 s, and would use it again. */
const LOST_STREAM_MS = 5500;

/** Finds the sound devices that the operator has mapped, and follows them as they come and go. */
export class SoundOutputs {
  readonly pulse: PulseWatch;
  outputs: Routing['outputs'] = {};
  /** Undefined until the stage has said. */
  listed: StageOutput[] | undefined;
  private readonly mapped = new Map<SoundOutput, { name: string; isThere: boolean; usableAt: number }>();
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly owner: OutputsOwner) {
    this.pulse = new PulseWatch({
      sinksChanged: () => {
        owner.askStage();
        this.update(false);
      },
      revived: () => {
        owner.restartSoundService?.();
        setTimeout(() => owner.askStage(), SERVICE_START_MS).unref();
      },
    });
  }

  get isAnyMapped(): boolean {
    return SOUND_OUTPUTS.some((output) => this.owner.settings()[`sound.${output}`]);
  }

  async stageListed(listed: StageOutput[]): Promise<void> {
    if (this.isAnyMapped) await this.pulse.look();
    this.listed = listed;
    this.update(true);
  }

  followSettings(): void {
    this.update(this.listed !== undefined);
  }

  close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    return this.pulse.close();
  }

  /** Unless both lists are `fresh`, a device may only seem to be missing, and that is not told. */
  private update(fresh: boolean): void {
    if (this.isClosed) return;
    const fallback = findDefault(this.listed ?? [], this.pulse.sinks);
    for (const output of SOUND_OUTPUTS) {
      const { device, channels } = this.find(output, fresh) ?? fallback;
      this.outputs[output] = { device, hasSurround: channels >= SURROUND_CHANNELS };
    }
    this.owner.changed();

    clearTimeout(this.timer);
    const now = performance.now();
    const waits = [...this.mapped.values()]
      .filter(({ isThere }) => !isThere)
      .map(({ usableAt }) => (usableAt > now ? usableAt - now : LOOK_AGAIN_MS));
    if (waits.length) this.timer = setTimeout(() => this.owner.askStage(), Math.min(...waits));
  }

  private find(output: SoundOutput, fresh: boolean): Found | undefined {
    const { log } = this.owner;
    const describe = (name: string): Device => ({
      name: `the sound device "${name}" for ${output}`,
      setting: `sound.${output}`,
      fix: 'Its sound goes to the default device instead. "vitrine devices" lists the names.',
    });
    const name = this.owner.settings()[`sound.${output}`];
    const earlier = this.mapped.get(output);
    if (earlier && earlier.name !== name) log.forget(describe(earlier.name));
    this.mapped.delete(output);
    if (!name) return undefined;

    const { sinks } = this.pulse;
    const state = earlier?.name === name ? earlier : { name, isThere: false, usableAt: 0 };
    const isUsable = performance.now() >= state.usableAt;
    const found = isUsable ? findOutput(name, this.listed ?? [], sinks) : undefined;
    if (state.isThere && !found && sinks) state.usableAt = performance.now() + LOST_STREAM_MS;
    this.mapped.set(output, { ...state, isThere: found !== undefined });
    if (found) log.works(describe(name));
    else if (fresh) log.fails(describe(name), 'it is not there');
    return found;
  }
}
