import { decodeNarrow, decodeText, wideEncodingOf } from '../../card/text';

// A script's strings are bytes. Each is held as one character, of code 0 to 255.

const CHUNK = 8192;
const isAscii = (text: string): boolean => !/[\x80-\uffff]/.test(text);

export function stringOfBytes(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK)
    parts.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK)) as string);
  return parts.join('');
}

export function bytesOfString(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = string.charCodeAt(at);
  return bytes;
}

// Only A to Z change, since any other byte may be half of a character.
export const lowerCase = (string: string): string =>
  isAscii(string) ? string.toLowerCase() : string.replace(/[A-Z]+/g, (run) => run.toLowerCase());
export const upperCase = (string: string): string =>
  isAscii(string) ? string.toUpperCase() : string.replace(/[a-z]+/g, (run) => run.toUpperCase());

/** What a script's string says, for a screen, a log or a file's name. */
export const textOf = (string: string): string =>
  isAscii(string) ? string : decodeNarrow(bytesOfString(string));

export const utf8Of = (text: string): string =>
  isAscii(text) ? text : stringOfBytes(new TextEncoder().encode(text));

const WINDOWS_1252 = textOf(stringOfBytes(Uint8Array.from({ length: 256 }, (_, byte) => byte)));
/** A byte that is no text is kept as a private-use character this far above it. */
const ESCAPED = 0xf700;

/** Gives text to a script in the encoding that the script was saved in, so that it equals its literals. */
export class Encoding {
  private readonly isUtf8: boolean;

  constructor(source: string) {
    this.isUtf8 = utf8Of(textOf(source)) === source;
  }

  stringOf(text: string): string {
    if (/[\uf780-\uf7ff]/.test(text))
      return text.replace(/[\uf780-\uf7ff]/g, (kept) => String.fromCharCode(kept.charCodeAt(0) - ESCAPED));
    const codes = this.isUtf8 ? [-1] : Array.from(text, (character) => WINDOWS_1252.indexOf(character));
    return codes.includes(-1) ? utf8Of(text) : stringOfBytes(Uint8Array.from(codes));
  }

  /** As `textOf`, but `stringOf` always gives the same bytes back. */
  keptTextOf(string: string): string {
    const text = textOf(string);
    if (this.stringOf(text) === string) return text;
    return string.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) + ESCAPED));
  }
}

/** A script file as its lexer reads it, however it was saved. */
export function sourceOf(bytes: Uint8Array): string {
  const source = wideEncodingOf(bytes) ? utf8Of(decodeText(bytes)) : stringOfBytes(bytes);
  let end = source.length;
  while (end > 0 && '\0\x1a'.includes(source.charAt(end - 1))) end--;
  return source.slice(source.startsWith('\xef\xbb\xbf') ? 3 : 0, end);
}
