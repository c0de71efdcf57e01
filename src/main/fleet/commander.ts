import { randomUUID } from 'node:crypto';
import type { Clock } from '../../core/clock';
import { replySchema, type Outcome } from '../../core/fleet/commands';
import { LONGEST_TEXT } from '../../core/fleet/status';
import { topicOf } from '../../core/fleet/topics';
import { parseJson } from '../../core/json';
import type { Broker } from './broker';

const REPLY_PATIENCE_MS = 20_000;

/** Sends commands to players, and matches their replies. */
export class Commander {
  /** By the player's name and the command's id, so that no player can answer for another. */
  private readonly waiting = new Map<string, (outcome: Outcome) => void>();

  constructor(
    private readonly broker: () => Broker,
    private readonly clock: Clock,
  ) {}

  /** With no wait for a reply. Gives its id. */
  tell(name: string, command: object): string {
    const id = randomUUID();
    this.broker().send(topicOf(name, 'command'), JSON.stringify({ ...command, id }));
    return id;
  }

  ask(name: string, command: object): Promise<Outcome> {
    return new Promise((resolve) => {
      const key = `${name}/${this.tell(name, command)}`;
      const end = (outcome: Outcome): void => {
        cancel();
        this.waiting.delete(key);
        resolve(outcome);
      };
      const cancel = this.clock.after(REPLY_PATIENCE_MS, () =>
        end({ ok: false, message: 'The player did not answer.' }),
      );
      this.waiting.set(key, end);
    });
  }

  hearReply(name: string, payload: Buffer): void {
    const reply = replySchema.safeParse(parseJson(payload.toString())).data;
    if (typeof reply?.id === 'string')
      this.waiting.get(`${name}/${reply.id}`)?.({
        ok: reply.ok,
        message: reply.message.slice(0, LONGEST_TEXT),
      });
  }

  close(): void {
    for (const end of this.waiting.values()) end({ ok: false, message: 'The fleet has ended.' });
  }
}
