/** Pairs of digits, with any of the usual marks around them: `02 50 03`, `0x02,0x50` or `025003`. */
export function parseHex(text: string): Uint8Array | undefined {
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

/** With at least one zero after it, up to a multiple of four bytes. */
function oscText(text: string): number[] {
  const bytes = [...new TextEncoder().encode(text)];
  return [...bytes, ...Array<number>(4 - (bytes.length % 4)).fill(0)];
}

function oscArgument(word: string): [tag: string, bytes: number[]] {
  const view = new DataView(new ArrayBuffer(4));
  const isWhole = /^[+-]?\d+$/.test(word) && Math.abs(Number(word)) < 2 ** 31;
  if (isWhole) view.setInt32(0, Number(word));
  else if (/^[+-]?(\d+\.\d*|\.\d+)$/.test(word)) view.setFloat32(0, Number(word));
  else return ['s', oscText(word.replace(/^["“](.*)["”]$/, '$1'))];
  return [isWhole ? 'i' : 'f', [...new Uint8Array(view.buffer)]];
}

/** An address, and then whole numbers, decimals and text. Text with spaces, or that looks like a number, goes in quotes. */
export function parseOsc(text: string): Uint8Array | undefined {
  const [address, ...words] = text.match(/["“][^"”]*["”]|\S+/g) ?? [];
  if (!address?.startsWith('/')) return undefined;
  const values = words.map(oscArgument);
  const tags = `,${values.map(([tag]) => tag).join('')}`;
  return Uint8Array.from([...oscText(address), ...oscText(tags), ...values.flatMap(([, bytes]) => bytes)]);
}
