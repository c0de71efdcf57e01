import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { causeOf, problemAt, quote, warning, wholeFile } from '../../core/problem';
import { KeyCheck } from './keyed-sticks';
import type { Stick, StickSource, Warn } from './stick';

export interface StickSubscriber {
  /** Is given the operator's sticks at each look. The next subscriber waits for it. */
  onSticks(sticks: Stick[]): Promise<void> | void;
  /** The settings for sticks have changed, so the next look is as at the start. */
  restart?(): Promise<void> | void;
  /** Is called after the last look, while the sticks are still mounted. */
  close?(): Promise<void>;
}

/** Where sticks come from, and what their key file must hold. With an empty key, every stick is the operator's. */
export type OpenSource = (warn: Warn) => { source: StickSource; key: string };

/** Each look wakes the processor, and only an idle screen is kept waiting by it. */
const POLL_MS = { idle: 100, playing: 250 };

/** Looks for sticks for as long as the player runs, and tells its subscribers, in order, what is there. */
export class StickWatcher {
  /** While nothing plays, it looks more often. */
  isIdle = true;
  /** As of the last look. */
  present: Stick[] = [];
  private readonly subscribers: StickSubscriber[] = [];
  private readonly inTurn = pLimit(1);
  private readonly closing = new AbortController();
  private readonly logOnce: Log;
  private source: StickSource;
  private keyCheck: KeyCheck;

  constructor(
    private readonly openSource: OpenSource,
    private readonly log: Log,
  ) {
    this.logOnce = withoutRepeatedProblems(log);
    [this.source, this.keyCheck] = this.open();
  }

  get invitation(): StickSource['invitation'] {
    return this.source.invitation;
  }

  subscribe(subscriber: StickSubscriber): void {
    this.subscribers.push(subscriber);
  }

  /** Resolves once it has been closed. */
  async watch(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      await this.look();
      await sleep(this.isIdle ? POLL_MS.idle : POLL_MS.playing, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Takes a look as soon as it can. It never rejects. */
  look(): Promise<void> {
    return this.inTurn(async () => {
      if (this.closing.signal.aborted) return;
      const sticks = (this.present = await this.keyCheck.admit(await this.source.list()));
      for (const subscriber of this.subscribers) await subscriber.onSticks(sticks);
    }).catch((thrown: unknown) =>
      this.log({ type: 'status', text: `Looking for sticks failed: ${causeOf(thrown)}` }),
    );
  }

  /** No look is taken until `work` is done. A subscriber must not wait for this in `onSticks`. */
  betweenLooks<Result>(work: () => Promise<Result> | Result): Promise<Result> {
    return this.inTurn(work);
  }

  /** To be called in a look or between two, with no file open. */
  async allowWriting(stick: Stick): Promise<void> {
    await this.source.allowWriting?.(stick);
  }

  /** Makes every stick read-only again. To be called in the same way. */
  async endWriting(): Promise<void> {
    await this.source.endWriting?.();
  }

  /** Follows new settings. */
  async restart(): Promise<void> {
    await this.betweenLooks(async () => {
      if (this.closing.signal.aborted) return;
      for (const subscriber of this.subscribers) await subscriber.restart?.();
      await this.source.close();
      [this.source, this.keyCheck] = this.open();
    });
    void this.look();
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.betweenLooks(async () => {
      for (const subscriber of this.subscribers) await subscriber.close?.();
      await this.source.close();
    });
  }

  private open(): [StickSource, KeyCheck] {
    const { source, key } = this.openSource((code, message) =>
      this.logOnce({ type: 'problem', ...problemAt(wholeFile('sticks'), warning(code, message)) }),
    );
    const ignored = ({ name }: Stick, why: string): void =>
      this.log({ type: 'status', text: `${quote(name)} is ignored: ${why}.` });
    return [source, new KeyCheck(key, ignored)];
  }
}
