import type { StageOutput } from '../../core/stage/messages';
import type { SoundChoice } from '../../core/stage/operator';
import { SOUND_OUTPUTS, type Routing, type SoundOutput } from '../../core/stage/sound';
import type { Device, DeviceLog } from '../devices/drivers/device-log';
import type { Settings } from '../settings/settings-table';
import { findDefault, findOutput, type Found } from './find-output';
import { Mixer } from './mixer';
import { PulseWatch } from './pulse-watch';
import { isInUse } from './sockets';

export interface OutputsOwner {
  settings(): Settings;
  log: DeviceLog;
  ownsMixer: boolean;
  /** Has the stage list its devices again. */
  askStage(): void;
  changed(): void;
  /** Chromium's sound service never tries again once it has found no server, or no sink. */
  restartSoundService?: () => void;
}

/** `output` is for all sound that is not mapped elsewhere. */
type Mappable = SoundOutput | 'output';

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
  private readonly mapped = new Map<Mappable, { name: string; isThere: boolean; usableAt: number }>();
  private readonly mixer: Mixer | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly owner: OutputsOwner) {
    this.mixer = owner.ownsMixer ? new Mixer(() => owner.settings()['sound.output'], owner.log) : undefined;
    this.pulse = new PulseWatch({
      mixerChanged: () => this.mixer?.follow(),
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
    return ['output' as const, ...SOUND_OUTPUTS].some((output) => this.nameFor(output));
  }

  /** What the operator may choose as `sound.output`. */
  get choices(): SoundChoice[] {
    if (this.mixer?.sockets.length)
      return this.mixer.sockets
        .filter((socket) => socket.mayBeWired || isInUse(socket))
        .map((socket) => ({ label: socket.label, value: socket.label, isInUse: isInUse(socket) }));
    const devices = (this.listed ?? []).filter(({ device }) => device);
    const [name, { sinks }] = [this.nameFor('output'), this.pulse];
    const chosen = name ? findOutput(name, devices, sinks)?.device : undefined;
    // Only a sink's name tells two devices of one make apart.
    const named = sinks?.map((sink) => ({ label: sink.description, value: sink.name }));
    const choices = (named ?? devices.map(({ label }) => ({ label, value: label }))).map((choice) => ({
      ...choice,
      isInUse: chosen !== undefined && findOutput(choice.value, devices, sinks)?.device === chosen,
    }));
    return choices.length ? [{ label: "The system's choice", value: '', isInUse: !chosen }, ...choices] : [];
  }

  async stageListed(listed: StageOutput[]): Promise<void> {
    if (this.isAnyMapped) await this.pulse.look();
    this.listed = listed;
    this.update(true);
  }

  followSettings(): void {
    this.mixer?.follow();
    this.update(this.listed !== undefined);
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.mixer?.close();
    clearTimeout(this.timer);
    return this.pulse.close();
  }

  /** Unless both lists are `fresh`, a device may only seem to be missing, and that is not told. */
  private update(fresh: boolean): void {
    if (this.isClosed) return;
    const fallback = this.find('output', fresh) ?? findDefault(this.listed ?? [], this.pulse.sinks);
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

  /** The mixer makes the operator's output the system's default, so then there is nothing to map. */
  private nameFor(output: Mappable): string {
    return output === 'output' && this.mixer ? '' : this.owner.settings()[`sound.${output}`];
  }

  private find(output: Mappable, fresh: boolean): Found | undefined {
    const { log } = this.owner;
    const describe = (name: string): Device => ({
      name: `the sound device "${name}" for ${output}`,
      setting: `sound.${output}`,
      fix: 'Its sound goes to the default device instead. "vitrine devices" lists the names.',
    });
    const name = this.nameFor(output);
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
