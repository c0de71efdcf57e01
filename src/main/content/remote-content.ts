import type { Clock } from '../../core/clock';
import type { StickLog } from '../../core/events';
import type { ContentState } from '../../core/fleet/status';
import { quote } from '../../core/problem';
import { withoutSecrets } from '../../core/secrets';
import { StandingProblem } from '../../core/standing-problem';
import { WakeUp } from '../../core/wake-up';
import type { Stick, StickSource } from '../drives/stick';
import type { StickSubscriber } from '../drives/stick-watcher';
import type { Settings } from '../settings/settings-table';
import { parsePublicKey } from '../settings/update-keys';
import type { SystemProxy } from '../streams/proxy';
import { errorCode, plainCause } from '../system/system-errors';
import { ContentOffer } from './content-offer';
import { ContentStore, type StoredRevision } from './content-store';
import { Altered } from './downloads';
import { Fetcher, NoRoom, paceOf } from './fetcher';
import { ContentFault, type SignedRevision } from './signed-revision';

export interface ContentOwner {
  settings(): Settings;
  log: StickLog;
  clock: Clock;
  systemProxy?: SystemProxy | undefined;
  /** Whether a visitor would be interrupted. */
  isInUse(waitingSinceMs: number): boolean;
  /** Resolves when the card in `root` could show its first item at once. */
  prepare(root: string, signal: AbortSignal): Promise<void>;
}

interface Job {
  /** The newest revision that it brings. */
  text: string;
  stop: AbortController;
  done: Promise<void>;
}

/** A file that came altered is not fetched again sooner than it would take at this rate. */
const RETRY_BYTES_A_MS = 1000;

function faultOf(thrown: unknown): ContentFault {
  if (thrown instanceof ContentFault) return thrown;
  if (['ENOSPC', 'EDQUOT'].includes(errorCode(thrown) ?? '')) return new NoRoom("the player's disk is full");
  return new ContentFault('content-unwritable', `it cannot be stored: ${plainCause(thrown)}`);
}

/** Keeps the player up with `content.url`, and offers what it has stored as if that were a stick. */
export class RemoteContent implements StickSubscriber {
  private readonly store: ContentStore;
  private readonly offer: ContentOffer;
  private readonly problem: StandingProblem;
  private readonly wakeUp = new WakeUp();
  /** `wish` stands for the settings that it follows. */
  private running: { wish: string; stop: AbortController; done: Promise<void> } | undefined;
  private job: Job | undefined;
  private fetching: ContentState['fetching'] = null;
  private rest = { text: '', untilMs: 0 };
  private damaged: StoredRevision | undefined;
  /** Each waits for the outcome of the next look. */
  private askers: ((outcome: string | Error) => void)[] = [];

  constructor(
    dataDir: string,
    private readonly owner: ContentOwner,
  ) {
    this.store = new ContentStore(dataDir);
    this.offer = new ContentOffer(this.store, owner.clock, (sinceMs) => owner.isInUse(sinceMs));
    this.problem = new StandingProblem(owner.log, 'content.url');
  }

  get sticks(): Stick[] {
    return this.running ? this.offer.sticks : [];
  }

  /** What the idle screen says in place of asking for a stick. */
  get invitation(): StickSource['invitation'] | undefined {
    const line = 'It plays as soon as it has arrived and is due. Or plug in a USB stick.';
    return this.running && { title: 'Waiting for the published card', line };
  }

  get state(): ContentState | null {
    const { revision, from = null } = this.offer.waiting?.manifest ?? {};
    const url = withoutSecrets(this.owner.settings()['content.url']);
    const newest = this.offer.stored[0]?.manifest.revision ?? null;
    return url
      ? { url, newest, fetching: this.fetching, waiting: revision ? { revision, from } : null }
      : null;
  }

  async onSticks(): Promise<void> {
    const { 'content.url': url, 'content.key': key, 'content.everySeconds': seconds } = this.owner.settings();
    const wish = url && JSON.stringify([url, key, seconds]);
    if (wish !== (this.running?.wish ?? '')) {
      await this.close();
      if (!wish) return;
      await this.offer.load();
      const stop = new AbortController();
      this.running = { wish, stop, done: this.run(url, key, stop.signal) };
    }
    if (this.running) this.offer.advance();
  }

  /** Looks now, and gives what to tell. Throws what is wrong. */
  async check(): Promise<string> {
    if (!this.running) throw new Error('content.url is not set.');
    const outcome = await new Promise<string | Error>((resolve) => {
      this.askers.push(resolve);
      this.wakeUp.notify();
    });
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  async isWrittenTo({ root }: Stick): Promise<void> {
    const stored = this.offer.stored.find((one) => one.root === root);
    if (stored) await this.store.mark(stored, 'writes');
  }

  async close(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    running?.stop.abort();
    this.wakeUp.notify();
    await running?.done;
    this.problem.clear();
  }

  private async run(url: string, keyText: string, signal: AbortSignal): Promise<void> {
    const { owner, store } = this;
    const key = parsePublicKey(keyText);
    const fetcher =
      key && new Fetcher(url, key, { store, clock: owner.clock, systemProxy: owner.systemProxy });
    const checked = this.checkStored(signal);
    signal.addEventListener('abort', () => this.job?.stop.abort());
    while (!signal.aborted) {
      const askers = this.askers.splice(0);
      const outcome = await this.look(fetcher, askers.length > 0, signal).catch((thrown: unknown) =>
        this.fail('the published card', thrown, signal),
      );
      for (const answer of askers) answer(outcome);
      const everyMs = owner.settings()['content.everySeconds'] * 1000;
      await this.wakeUp.within(owner.clock, everyMs, () => signal.aborted || this.askers.length > 0);
    }
    for (const answer of this.askers.splice(0)) answer(new Error('the settings have just changed.'));
    await Promise.all([checked, this.job?.done]);
  }

  private async checkStored(signal: AbortSignal): Promise<void> {
    const { current } = this.offer;
    const pace = paceOf(this.owner.clock, signal);
    const damage = current && (await this.store.damageTo(current, pace).catch(() => undefined));
    if (!damage) return;
    this.owner.log({ type: 'status', text: `The stored card is damaged, and is fetched again: ${damage}.` });
    this.damaged = current;
    this.askers.push(() => undefined);
    this.wakeUp.notify();
  }

  private async look(fetcher: Fetcher | undefined, isAsked: boolean, signal: AbortSignal): Promise<string> {
    const { offer, owner } = this;
    if (!fetcher)
      throw new ContentFault('content-no-key', 'content.key is not set. "vitrine publish" prints it');
    if (offer.isLost && !this.job) await offer.load();
    const newest = offer.stored.find(({ source }) => source === fetcher.id);
    const newer = await fetcher.findNewer(newest?.manifest, signal);
    const wanted = !newer.length && newest && newest === this.damaged ? [newest.manifest] : newer;
    const last = wanted.at(-1);
    if (last?.text !== this.job?.text) {
      this.job?.stop.abort();
      await this.job?.done;
    }
    if (!last) {
      this.problem.clear('The web folder can be read again.');
      return `Revision ${newest?.manifest.revision ?? 0} is the newest.`;
    }
    const isResting = !isAsked && this.rest.text === last.text && owner.clock.now() < this.rest.untilMs;
    if (!this.job && !isResting && !signal.aborted) {
      const stop = new AbortController();
      const done = this.bring(fetcher, wanted, stop.signal).finally(
        () => ([this.job, this.fetching] = [undefined, null]),
      );
      this.job = { text: last.text, stop, done };
    }
    return `Revision ${last.revision} is being fetched.`;
  }

  private async bring(fetcher: Fetcher, wanted: SignedRevision[], signal: AbortSignal): Promise<void> {
    const { offer, owner } = this;
    for (const manifest of wanted) {
      const { revision, name, from } = manifest;
      // An earlier job may have stored it just as it was stopped.
      if (
        offer.stored.some(
          (one) => one !== this.damaged && one.manifest.text === manifest.text && one.source === fetcher.id,
        )
      )
        continue;
      const progress = (share: number): void =>
        void (this.fetching = { revision, share: Math.floor(share * 100) / 100 });
      const fetch = async (needsRoom: boolean): Promise<StoredRevision> => {
        await offer.tidy(needsRoom);
        return fetcher.fetch(manifest, offer.stored, signal, progress);
      };
      try {
        progress(0);
        const stored = await fetch(false).catch((thrown: unknown) => {
          if (faultOf(thrown) instanceof NoRoom) return fetch(true);
          throw thrown;
        });
        progress(1);
        await owner.prepare(stored.root, signal).catch(() => undefined);
        offer.stored.unshift(stored);
      } catch (thrown) {
        if (thrown instanceof Altered)
          this.rest = {
            text: wanted.at(-1)?.text ?? '',
            untilMs: owner.clock.now() + thrown.file.bytes / RETRY_BYTES_A_MS,
          };
        this.fail(`revision ${revision}`, thrown, signal);
        // The one that is to follow it may be whole all the same.
        if (signal.aborted || manifest === wanted.at(-1)) return;
        continue;
      }
      this.problem.clear();
      const when = from ? `, and plays from ${from.replace('T', ' ')}` : '';
      owner.log({ type: 'status', text: `Revision ${revision} of ${quote(name)} has arrived${when}.` });
    }
  }

  private fail(what: string, thrown: unknown, signal: AbortSignal): Error {
    const { code, message } = faultOf(thrown);
    const outcome = this.offer.current ? 'The stored card plays on' : 'It is tried again by itself';
    const text = `${what} was not taken: ${message}. ${outcome}.`;
    if (!signal.aborted) this.problem.raise(code, text);
    return new Error(withoutSecrets(text));
  }
}
