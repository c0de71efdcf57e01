export const LINE_END = /\r\n|[\r\n\u0085\u2028\u2029]/;

export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, UTF-16 still gives itself away: every other byte of Latin text is zero.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number => head.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even < odd / 4) return 'utf-16le';
  if (even > head.length / 4 && odd < even / 4) return 'utf-16be';
  return undefined;
}

/** Not with `fatal`: in Electron 25 that lets a bad 64th byte through, and crashes on a first byte that is in mid-character. */
function asUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const again = text.includes('\ufffd') ? new TextEncoder().encode(text) : bytes;
  const isSame =
    again === bytes || (again.length === bytes.length && again.every((byte, at) => byte === bytes[at]));
  return isSame ? text.replace(/^\ufeff/, '') : undefined;
}

/** As UTF-8 if it can be, and otherwise as Windows-1252. */
export function decodeNarrow(bytes: Uint8Array): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // Without `stream`, some versions of Node 20 and 22 decode this as Latin-1 and lose the euro sign.
  return (
    asUtf8(bytes) ?? new TextDecoder('windows-1252').decode(bytes.subarray(marked ? 3 : 0), { stream: true })
  );
}

/** Whether it is UTF-8 or UTF-16, and so needs no guess at a code page. */
export const isUnicode = (bytes: Uint8Array): boolean =>
  wideEncodingOf(bytes) !== undefined || asUtf8(bytes) !== undefined;

export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes);
}

/** The lines of a control file, however it was saved. Null if it is not plain text. */
export function decodeUntrimmedLines(bytes: Uint8Array): string[] | null {
  let end: number;
  const text = decodeText(bytes);
  // DOS editors end a file with Ctrl-Z, and some tools pad it with zeros.
  for (end = text.length; end > 0 && '\0\x1a'.includes(text.charAt(end - 1)); end--);
  const body = text.slice(0, end);
  if (body.includes('\0') || body.startsWith('{\\rtf')) return null;
  return body.replaceAll('\u200b', '').split(LINE_END);
}

export const decodeLines = (bytes: Uint8Array): string[] | null =>
  decodeUntrimmedLines(bytes)?.map((line) => line.trim()) ?? null;

/** A message as it is matched and logged. */
export const withoutLineEnd = (text: string): string => text.replace(/\r?\n$|\r$/, '');
