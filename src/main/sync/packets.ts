import { createHmac, timingSafeEqual } from 'node:crypto';
import { MAGIC, parseMessage, PROTOCOL_VERSION, type Message } from '../../core/sync/messages';

export interface Membership {
  group: string;
  /** Empty if messages are not signed. */
  key: string;
}

export type Unpacked =
  | { is: 'message'; message: Message }
  | { is: 'other group'; group: string }
  | { is: 'junk' | 'other version' | 'wrong key' };

const SIGNATURE_BYTES = 16;
const HEAD = Buffer.from([...Buffer.from(MAGIC), PROTOCOL_VERSION]);
const LONGEST_NAME = 60;

function signatureOf(body: Buffer, key: string): Buffer {
  if (!key) return Buffer.alloc(SIGNATURE_BYTES);
  return createHmac('sha256', key).update(HEAD).update(body).digest().subarray(0, SIGNATURE_BYTES);
}

const foldGroup = (name: string): string => name.trim().toLowerCase();

export function pack(message: Message, { group, key }: Membership): Buffer {
  // A microsecond is fine enough, and the digits after it would be a fifth of the traffic.
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Math.round(value * 1000) / 1000 : value;
  const body = Buffer.from(JSON.stringify({ group, ...message }, rounded));
  return Buffer.concat([HEAD, signatureOf(body, key), body]);
}

function jsonIn(body: Buffer): { group?: unknown } | null {
  try {
    return JSON.parse(body.toString()) as { group?: unknown } | null;
  } catch {
    return null;
  }
}

export function unpack(packet: Buffer, own: Membership): Unpacked {
  if (packet.length <= MAGIC.length || packet.toString('latin1', 0, MAGIC.length) !== MAGIC)
    return { is: 'junk' };
  if (packet[MAGIC.length] !== PROTOCOL_VERSION) return { is: 'other version' };
  const body = packet.subarray(HEAD.length + SIGNATURE_BYTES);
  const json = jsonIn(body);
  if (typeof json?.group !== 'string') return { is: 'junk' };
  if (foldGroup(json.group) !== foldGroup(own.group))
    return { is: 'other group', group: json.group.slice(0, LONGEST_NAME) };
  const signature = packet.subarray(HEAD.length, HEAD.length + SIGNATURE_BYTES);
  if (!timingSafeEqual(signature, signatureOf(body, own.key))) return { is: 'wrong key' };
  const message = parseMessage(json);
  return message ? { is: 'message', message } : { is: 'junk' };
}
