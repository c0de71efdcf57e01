// What a serial button board says and hears, as the operator writes it: bytes in hexadecimal.

/** The HMS board sends a digit and CR for a press, and takes 170 and a bit mask for its lamps. */
export const HMS = {
  presses: Array.from({ length: 8 }, (_, input) => `3${input} 0D`).join(', '),
  lamps: 'AA mask',
};

const MASK = 'mask';

/** Given which lamps are on, gives the bytes that switch them. */
export type Lamps = (on: ReadonlySet<number>) => number[];

export function parseBytes(text: string): number[] | undefined {
  const digits = text.replace(/\b0x|\s/gi, '');
  return /^([\da-f]{2}){1,32}$/i.test(digits) ? [...Buffer.from(digits, 'hex')] : undefined;
}

function parseList<Item>(text: string, parse: (item: string) => Item | undefined): Item[] | undefined {
  const items = text.trim() ? text.split(',').map(parse) : [];
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** The bytes of each input in turn, such as `41, 42, 43`. */
export const parsePresses = (text: string): number[][] | undefined => parseList(text, parseBytes);

function parseOnAndOff(text: string): { on: number[]; off: number[] } | undefined {
  const [on, off, ...more] = text.split('/').map(parseBytes);
  return on && off && !more.length ? { on, off } : undefined;
}

/** One message with a `mask` of all the lamps, or each lamp's own `on/off` in turn, such as `41/61, 42/62`. */
export function parseLamps(text: string): Lamps | undefined {
  const around = text.toLowerCase().split(MASK);
  if (around.length === 1) {
    const lamps = parseList(text, parseOnAndOff);
    return lamps && ((on) => lamps.flatMap((lamp, number) => (on.has(number) ? lamp.on : lamp.off)));
  }
  const [before, after] = around.map((part) => (part.trim() ? parseBytes(part) : []));
  if (!before || !after || around.length > 2) return undefined;
  return (on) => [
    ...before,
    [...on].reduce((mask, lamp) => (lamp < 8 ? mask | (1 << lamp) : mask), 0),
    ...after,
  ];
}

/** Finds a table's presses in a stream of bytes. Where two end together, the longer wins. */
export class PressFinder {
  private recent: number[] = [];
  private readonly longestFirst: [input: number, bytes: number[]][];

  constructor(presses: number[][]) {
    this.longestFirst = [...presses.entries()].sort(([, a], [, b]) => b.length - a.length);
  }

  *push(bytes: Uint8Array): Generator<number> {
    const { recent, longestFirst } = this;
    for (const byte of bytes) {
      if (recent.push(byte) > (longestFirst[0]?.[1].length ?? 0)) recent.shift();
      const found = longestFirst.find(([, press]) =>
        press.every((wanted, index) => wanted === recent[recent.length - press.length + index]),
      );
      if (!found) continue;
      recent.length = 0;
      yield found[0];
    }
  }
}
