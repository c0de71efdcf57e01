import { createInterface } from 'node:readline';
import type { Handle } from '../devices/connection';
import { startHelper } from '../devices/helper-program';
import { listSinks, PACTL_OPTIONS, type Sink } from './pulse';

/** Keeps the list of sinks up to date while a sound server runs. */
export class PulseWatch {
  /** Undefined while there is no server. */
  sinks: Sink[] | undefined;
  private subscription: Promise<Handle> | undefined;
  private looking: Promise<void> | undefined;
  private isOutdated = false;
  private isClosed = false;

  constructor(private readonly changed: () => void) {}

  look(): Promise<void> {
    this.isOutdated = true;
    return (this.looking ??= this.lookUntilSettled());
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.looking;
    await (await this.subscription)?.close();
  }

  private async lookUntilSettled(): Promise<void> {
    do {
      this.isOutdated = false;
      const [before, sinks] = [this.sinks, await listSinks()];
      this.sinks = sinks;
      if (sinks && !this.isClosed) this.subscription ??= this.subscribe();
      if (JSON.stringify(sinks) !== JSON.stringify(before)) this.changed();
      // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- `look` sets it meanwhile.
    } while (this.isOutdated);
    this.looking = undefined;
  }

  private async subscribe(): Promise<Handle> {
    const ended = (): void => void (this.subscription = undefined);
    const helper = await startHelper('pactl', ['subscribe'], ended, PACTL_OPTIONS);
    createInterface(helper.output).on('line', (line) => {
      if (/'(new|remove)' on sink #|on server/.test(line)) void this.look();
    });
    return helper;
  }
}
