import type { Clock } from '../../core/clock';
import { causeOf } from '../../core/problem';
import { fetchAddress } from '../streams/fetch-address';
import { proxyAgentFor } from '../streams/proxy';
import type { Player, Players } from './players';

const RETRY_MS = 30_000;
const MOST_NAMED = 20;

/** Chat services take these signs for markup. */
const plain = (name: string): string => name.replace(/[<>&@*`[\]]/g, '_');

/** Tells an address when players go silent, and when they are back. Those of one moment go in one call. */
export class Webhook {
  private readonly closing = new AbortController();
  private restsUntilMs = 0;
  /** Why the last call failed. */
  trouble: string | null = null;

  constructor(
    private readonly url: URL,
    /** A restart takes less. */
    private readonly afterMs: number,
    private readonly players: Players,
    private readonly clock: Clock,
  ) {}

  /** To be called each second. What could not be told stays due, so nothing is queued. */
  async look(): Promise<void> {
    const { players, clock } = this;
    if (clock.now() < this.restsUntilMs) return;
    this.restsUntilMs = Infinity;
    const isLong = ({ seenAt, sinceMs }: Player): boolean =>
      seenAt !== null && clock.now() - sinceMs >= this.afterMs;
    try {
      await this.tell(
        'silent',
        players.listed.filter((one) => !one.health.online && !one.isReported && isLong(one)),
      );
      await this.tell(
        'back',
        players.listed.filter((one) => one.health.online && one.isReported),
      );
      [this.restsUntilMs, this.trouble] = [0, null];
    } catch (thrown) {
      this.trouble = `The webhook cannot be called: ${causeOf(thrown)}. It is tried again.`;
      this.restsUntilMs = clock.now() + RETRY_MS;
    }
  }

  close(): void {
    this.closing.abort();
  }

  private async tell(event: 'silent' | 'back', some: Player[]): Promise<void> {
    if (!some.length) return;
    const more = some.length > MOST_NAMED ? ` and ${some.length - MOST_NAMED} more` : '';
    const names = some.slice(0, MOST_NAMED).map(({ name }) => plain(name));
    const text = `Vitrine: ${names.join(', ')}${more} ${some.length > 1 ? 'are' : 'is'} ${event}.`;
    const players = some.map(({ name, seenAt }) => ({ name, lastSeen: new Date(seenAt ?? 0).toISOString() }));
    const { response } = await fetchAddress(this.url.href, {
      ...{ reachesLan: true, signal: this.closing.signal, agentFor: proxyAgentFor, patienceMs: 15_000 },
      ...{ method: 'POST', headers: { 'Content-Type': 'application/json' } },
      body: JSON.stringify({ event, text, players }),
    });
    await response.body?.cancel();
    for (const { name } of some) this.players.change(name, { isReported: event === 'silent' });
  }
}
