import { createInterface } from 'node:readline';
import type { Handle } from '../devices/drivers/connection';
import { startHelper } from '../devices/drivers/helper-program';
import { listSinks, mayHaveServer, pactlOptions, type Sink } from './pulse';

const LOOK_FOR_SERVER_MS = 1500;
/** A busy machine may miss one answer. */
const MISSES_WHEN_FROZEN = 2;

export interface PulseListener {
  sinksChanged(): void;
  /** There is a sink, after a time with none, with no server, or with one that did not answer. */
  revived(): void;
  /** A server has come, or it tells of any change to a sink, a card or itself. */
  mixerChanged(): void;
}

/** Keeps the list of sinks up to date, as they and their server come and go. */
export class PulseWatch {
  /** Undefined while there is no server. */
  sinks: Sink[] | undefined;
  private subscription: Promise<Handle> | undefined;
  private looking: Promise<void> | undefined;
  private isOutdated = false;
  private isClosed = false;
  private hasLooked = false;
  /** How many looks in a row a server that is there has left unanswered. */
  private misses = 0;
  private readonly timer = setInterval(() => {
    if (!this.looking && (this.misses || !this.subscription) && mayHaveServer()) void this.look();
  }, LOOK_FOR_SERVER_MS).unref();

  constructor(private readonly listener: PulseListener) {
    void this.look();
  }

  get isUnanswered(): boolean {
    return this.misses > 0;
  }

  look(): Promise<void> {
    this.isOutdated = true;
    return (this.looking ??= this.lookUntilSettled());
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.looking;
    await (await this.subscription)?.close();
  }

  private async lookUntilSettled(): Promise<void> {
    do {
      this.isOutdated = false;
      const before = this.sinks;
      const sinks = await listSinks();
      // A server that is subscribed to is there, even if it was too busy to answer.
      if (sinks || !this.subscription) this.sinks = sinks;
      if (sinks && !this.isClosed) this.subscription ??= this.subscribe();
      const wasFrozen = this.misses >= MISSES_WHEN_FROZEN;
      this.misses = sinks || !this.subscription ? 0 : this.misses + 1;
      if (this.hasLooked && sinks?.length && (wasFrozen || !before?.length)) this.listener.revived();
      this.hasLooked = true;
      if (JSON.stringify(this.sinks) !== JSON.stringify(before)) this.listener.sinksChanged();
      // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- `look` sets it meanwhile.
    } while (this.isOutdated);
    this.looking = undefined;
  }

  private async subscribe(): Promise<Handle> {
    const ended = (): void => {
      this.subscription = this.sinks = undefined;
      if (!this.isClosed) this.listener.sinksChanged();
    };
    const helper = await startHelper('pactl', ['subscribe'], ended, pactlOptions());
    createInterface(helper.output).on('line', (line) => {
      if (/'(new|remove)' on sink #|on server/.test(line)) void this.look();
      if (/on (sink|card) #|on server/.test(line)) this.listener.mixerChanged();
    });
    this.listener.mixerChanged();
    return helper;
  }
}
