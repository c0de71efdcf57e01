import type { IncomingMessage } from 'node:http';
import { Allowance } from '../../core/allowance';
import type { Clock } from '../../core/clock';
import { parseJson } from '../../core/json';

/** Of one address: how many requests at once, and then how many a second. */
const RATES = {
  logIn: { atOnce: 10, aSecond: 0.1 },
  stranger: { atOnce: 60, aSecond: 2 },
  operator: { atOnce: 600, aSecond: 60 },
};
const MOST_ADDRESSES = 10_000;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export class RateLimit {
  private readonly allowances = new Map<string, Allowance>();

  constructor(private readonly clock: Clock) {}

  /** Throws past the limit. */
  spend(kind: keyof typeof RATES, { socket }: IncomingMessage): void {
    const [id, { atOnce, aSecond }] = [`${kind} ${socket.remoteAddress ?? ''}`, RATES[kind]];
    if (this.allowances.size > MOST_ADDRESSES) this.allowances.clear();
    const allowance = this.allowances.get(id) ?? new Allowance(this.clock, atOnce, aSecond / 1000);
    this.allowances.set(id, allowance);
    if (allowance.spend(1, 1)) throw new Refusal(429, 'There have been too many requests. Wait a little.');
  }
}

/** A link from another site may open the page. Nothing else may come from one. */
export function refuseOtherOrigins({ headers }: IncomingMessage): void {
  const { origin, host = '', 'sec-fetch-site': site = 'none', 'sec-fetch-mode': mode } = headers;
  const isOwnOrigin = origin === undefined || [`http://${host}`, `https://${host}`].includes(origin);
  if (!isOwnOrigin || !(['none', 'same-origin'].includes(site) || mode === 'navigate'))
    throw new Refusal(403, "Only the fleet's own page may ask that.");
}

export async function readJson(request: IncomingMessage, mostBytes: number): Promise<unknown> {
  // No form on another site can send this type.
  if (!request.headers['content-type']?.startsWith('application/json')) throw new Refusal(415, 'Send JSON.');
  const blocks: Buffer[] = [];
  let bytes = 0;
  for await (const block of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += block.length) > mostBytes) throw new Refusal(413, 'That request is too large.');
    blocks.push(block);
  }
  return parseJson(Buffer.concat(blocks).toString());
}
