import { WakeUp } from '../../../core/wake-up';
import { realClock } from '../../system/real-clock';
import { plainCause } from '../../system/system-errors';
import type { Device, DeviceLog } from './device-log';

export interface Handle {
  close(): Promise<unknown>;
}

export interface Opener<Setup, Open extends Handle> {
  describe(setup: Setup): Device;
  /** `lost` may be called at any time, and more than once. */
  open(setup: Setup, lost: (cause: unknown) => void): Promise<Open>;
  opened?(handle: Open): void;
  retryMs?: number;
}

/** The software for a kind of device is missing. Its message is the same for every device of that kind. */
export class NoDriver extends Error {}

export const RETRY_MS = 1000;
/** A helper program that is refused its device ends within this time. */
const STEADY_MS = 300;

const keyOf = (setup: unknown): string => JSON.stringify(setup);

/** Keeps one device open for as long as it is wanted, through every loss. It never throws. */
export class Connection<Setup, Open extends Handle = Handle> {
  /** Undefined while the device is away. */
  handle: Open | undefined;
  private wanted: Setup | null = null;
  /** The setup that has last proved to work, or failed. */
  private tried: Setup | null = null;
  private running: Promise<void> | undefined;
  private readonly wakeUp = new WakeUp();

  constructor(
    private readonly log: DeviceLog,
    private readonly opener: Opener<Setup, Open>,
  ) {}

  /** Another setup closes the device and opens it again. Null closes it. */
  want(setup: Setup | null): void {
    this.wanted = setup;
    this.wakeUp.notify();
    if (setup !== null) this.running ??= this.run();
  }

  /** Resolves when what is wanted is working, or has failed. */
  settled(): Promise<void> {
    return this.wakeUp.until(() => this.wanted === null || keyOf(this.tried) === keyOf(this.wanted));
  }

  async close(): Promise<void> {
    this.want(null);
    await this.running;
  }

  private async run(): Promise<void> {
    for (let setup = this.wanted; setup !== null; setup = this.wanted) {
      const device = this.opener.describe(setup);
      await this.attempt(setup, device);
      if (this.wanted === null || this.opener.describe(this.wanted).name !== device.name)
        this.log.forget(device);
    }
    this.running = undefined;
  }

  private async attempt(setup: Setup, device: Device): Promise<void> {
    const causes: unknown[] = [];
    const lost = (cause: unknown): void => {
      if (!causes.length) causes.push(cause);
      this.wakeUp.notify();
    };
    const hasChanged = (): boolean => keyOf(this.wanted) !== keyOf(setup);
    const settle = (): void => {
      this.tried = setup;
      this.wakeUp.notify();
    };
    this.tried = null;
    const handle = await this.opener.open(setup, lost).catch(lost);
    if (handle) {
      const steady = setTimeout(() => {
        this.log.works(device);
        settle();
      }, STEADY_MS);
      this.handle = handle;
      if (!hasChanged()) this.opener.opened?.(handle);
      await this.wakeUp.until(() => causes.length > 0 || hasChanged());
      clearTimeout(steady);
      this.handle = undefined;
      await handle.close().catch(() => undefined);
    }
    if (hasChanged() || !causes.length) return;

    settle();
    const [cause] = causes;
    if (cause instanceof NoDriver) this.log.warnOnce('devices', 'no-driver', cause.message);
    else this.log.fails(device, plainCause(cause));
    await this.wakeUp.within(realClock, this.opener.retryMs ?? RETRY_MS, hasChanged);
  }
}

/** A connection for each of a changing set of devices. */
export class Connections<Setup, Open extends Handle = Handle> {
  private readonly byKey = new Map<string, Connection<Setup, Open>>();

  constructor(
    private readonly log: DeviceLog,
    private readonly opener: Opener<Setup, Open>,
  ) {}

  get handles(): Open[] {
    return [...this.byKey.values()].flatMap(({ handle }) => handle ?? []);
  }

  want(setups: ReadonlyMap<string, Setup>): void {
    for (const key of setups.keys())
      if (!this.byKey.has(key)) this.byKey.set(key, new Connection(this.log, this.opener));
    for (const [key, connection] of this.byKey) connection.want(setups.get(key) ?? null);
  }

  async settled(): Promise<void> {
    await Promise.all([...this.byKey.values()].map((connection) => connection.settled()));
  }

  async close(): Promise<void> {
    await Promise.all([...this.byKey.values()].map((connection) => connection.close()));
  }
}
