import type { Message, Report } from './messages';

interface Sender {
  sentAt: number;
  heardAt: number;
  /** By type, since the network may change the order of two. */
  newest: Map<Message['type'], number>;
  requests: number[];
  report?: Report & { heardAt: number };
}

/** No network holds a packet back for longer. */
const REPLAYED_AFTER_MS = 5000;
const MOST_SENDERS = 2000;
const REQUESTS_REMEMBERED = 256;
export const HELLO_MS = 2000;
const GONE_AFTER_MS = 4 * HELLO_MS;

/** What a player knows of each of the others. */
export class Roster {
  private readonly senders = new Map<string, Sender>();

  /** A message is `repeated` if it, or a later one, has been heard. */
  judge(message: Message, now: number): 'new' | 'repeated' | 'replayed' {
    const { from, type, sentAt } = message;
    const sender = this.senders.get(from) ?? this.add(from);
    if (sentAt < sender.sentAt - REPLAYED_AFTER_MS) return 'replayed';
    [sender.sentAt, sender.heardAt] = [Math.max(sender.sentAt, sentAt), now];
    const newest = sender.newest.get(type) ?? -Infinity;
    sender.newest.set(type, Math.max(newest, sentAt));
    if (message.type !== 'ask') return sentAt > newest ? 'new' : 'repeated';
    if (sender.requests.includes(message.number)) return 'repeated';
    sender.requests = [...sender.requests, message.number].slice(-REQUESTS_REMEMBERED);
    return 'new';
  }

  greeted({ from, name, card, screen, errorMs, lacksFiles }: Message<'hello'>, heardAt: number): void {
    const sender = this.senders.get(from);
    if (sender) sender.report = { name, card, screen, errorMs, lacksFiles, heardAt };
  }

  presentAt(now: number): (Report & { id: string })[] {
    return [...this.senders].flatMap(([id, { report }]) =>
      report && now < report.heardAt + GONE_AFTER_MS ? { ...report, id } : [],
    );
  }

  private add(id: string): Sender {
    const { senders } = this;
    if (senders.size >= MOST_SENDERS)
      for (const [old] of [...senders]
        .sort(([, a], [, b]) => a.heardAt - b.heardAt)
        .slice(0, MOST_SENDERS / 2))
        senders.delete(old);
    const sender = { sentAt: -Infinity, heardAt: 0, newest: new Map(), requests: [] };
    senders.set(id, sender);
    return sender;
  }
}
