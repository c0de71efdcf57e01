import { fromBuffer, toBuffer, type OscArgInput, type OscPacketOutput } from 'osc-min';
import type { Argument } from '../card/arguments';
import { parseWhole } from '../card/values';
import type { Message, Ports } from './program';

/** Pairs of digits, with any of the usual marks around them: `02 50 03`, `0x02,0x50` or `025003`. */
function parseHex(text: string): Uint8Array | undefined {
  const words = text
    .split(/[\s,;:]+/)
    .filter(Boolean)
    .map((word) => word.replace(/^(0x|\$)|h$/gi, ''));
  if (!words.length || !words.every((word) => /^(([\da-f]{2})+|[\da-f])$/i.test(word))) return undefined;
  return Uint8Array.from(
    words.flatMap((word) => word.match(/..?/g) ?? []),
    (pair) => parseInt(pair, 16),
  );
}

function oscArgument(word: string): OscArgInput {
  const value = Number(word);
  if (/^[+-]?\d+$/.test(word) && Math.abs(value) < 2 ** 31) return { type: 'integer', value };
  if (/^[+-]?(\d+\.\d*|\.\d+)$/.test(word)) return { type: 'float', value };
  return { type: 'string', value: word.replace(/^["“](.*)["”]$/, '$1') };
}

/** An address, and then whole numbers, decimals and text. Text with spaces, or that looks like a number, goes in quotes. */
function parseOsc(text: string): Uint8Array | undefined {
  const [address, ...words] = text.match(/["“][^"”]*["”]|\S+/g) ?? [];
  if (!address?.startsWith('/')) return undefined;
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args: words.map(oscArgument) });
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function textsOf(packet: OscPacketOutput): string[] {
  if (packet.oscType === 'bundle') return packet.elements.flatMap(textsOf);
  const words = packet.args.flatMap(({ type, value }) => {
    if (type === 'float') return String(Number(value.toPrecision(7)));
    return typeof value === 'object' ? [] : String(value);
  });
  return [[packet.address, ...words].join(' ')];
}

/** The OSC messages in a datagram, each as its address and values in text. Any other datagram has none. */
export function readOsc(bytes: Uint8Array): string[] {
  if (bytes.length % 4 || !bytes.includes(0)) return [];
  try {
    return textsOf(fromBuffer(bytes)).filter((text) => text.startsWith('/'));
  } catch {
    return [];
  }
}

const ESCAPE = /(\\(?:[rnt\\]|x[\da-f]{2}))/i;
const ESCAPED: Partial<Record<string, number>> = { r: 13, n: 10, t: 9, '\\': 92 };

/** `HOST:PORT text`. The text ends with a carriage return, as on a serial port, unless it spells out bytes of its own. */
function parseTcp(text: string): Message | undefined {
  const [, host, digits = '', written] = /^([a-z\d][\w.-]*):(\d+)\s+(.+)$/i.exec(text) ?? [];
  const port = parseWhole(digits, 65_535);
  if (!host || !port || !written) return undefined;
  const parts = (ESCAPE.test(written) ? written : `${written}\r`).split(ESCAPE);
  const bytes = parts.flatMap((part, at) =>
    at % 2
      ? (ESCAPED[part.slice(1).toLowerCase()] ?? parseInt(part.slice(2), 16))
      : [...new TextEncoder().encode(part)],
  );
  return { via: 'tcp', text, host, port, bytes: Uint8Array.from(bytes) };
}

const inBytes =
  (via: keyof Ports, encode: (text: string) => Uint8Array | undefined) =>
  (text: string): Message | undefined => {
    const bytes = encode(text);
    return bytes && { via, text, bytes };
  };

/** The commands that playlists and tables share for what is no plain line of text. */
export const RAW_MESSAGES = {
  serialSendHex: { takes: 'bytes in hex, such as 02 50 03', parse: inBytes('serial', parseHex) },
  oscSend: { takes: 'an address and its values, such as /cue/1/go 0.5', parse: inBytes('udp', parseOsc) },
  tcpSend: { takes: 'a host, a port and text, such as 192.168.1.20:4352 PLAY', parse: parseTcp },
} satisfies Record<string, Argument<Message>>;
