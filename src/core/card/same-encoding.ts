import { decodeNarrow, decodeText, wideEncodingOf } from './text';

const WINDOWS_1252 = decodeNarrow(Uint8Array.from({ length: 256 }, (_, byte) => byte));

function asUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}

const asUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const asWindows1252 = (text: string): Uint8Array =>
  Uint8Array.from(text, (character) => WINDOWS_1252.indexOf(character));

/** `text` in the encoding of `original`, after the same byte-order mark. Undefined if that cannot be done without loss. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array | undefined {
  const [wide, before] = [wideEncodingOf(original), decodeText(original)];
  const encoders = wide ? [(one: string) => asUtf16(one, wide === 'utf-16le')] : [asUtf8, asWindows1252];
  for (const encode of encoders) {
    const body = encode(before);
    const markLength = original.length - body.length;
    if (markLength < 0 || body.some((byte, at) => byte !== original[markLength + at])) continue;
    const changed = encode(text);
    const bytes = new Uint8Array(markLength + changed.length);
    bytes.set(original.subarray(0, markLength));
    bytes.set(changed, markLength);
    return decodeText(bytes) === text ? bytes : undefined;
  }
  return undefined;
}
