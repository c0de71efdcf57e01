import { expect, it, onTestFinished, vi } from 'vitest';
import { decodeLines } from './text';

const lines = ['print 5 € – “café”', '', 'a.bmp'];
const utf16 = (text) => Buffer.from(text, 'utf16le');
const WINDOWS_1252 = { '€': '\x80', '–': '\x96', '“': '\x93', '”': '\x94' };

const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16 big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Windows-1252': (text) =>
    Buffer.from(
      text.replace(/[€–“”]/g, (sign) => WINDOWS_1252[sign]),
      'latin1',
    ),
  'DOS text': (text) => Buffer.from(`${text}\x1a`),
};

it.each(Object.keys(encodings))('reads %s with any line ends', (name) => {
  for (const end of ['\n', '\r\n', '\r'])
    expect(decodeLines(encodings[name](lines.join(end)))).toEqual(lines);
});

it('takes mixed line ends, and trims every kind of space', () => {
  expect(decodeLines(Buffer.from('\ta\u00a0\r\nb \r\ufeffc\nd'))).toEqual(['a', 'b', 'c', 'd']);
});

it('refuses what is not text', () => {
  expect(decodeLines(Buffer.from('PK\x03\x04\0\0word/document.xml'))).toBeNull();
});

it.each([
  [[0x80, 0x35], '€5'],
  [[0x35, 0xe9], '5é'],
  [[0xf0, 0x9f, 0x92, 0x21], 'ðŸ’!'],
  [[0x35, 0xef, 0xbf, 0xbd], '5\ufffd'],
])(
  'tells UTF-8 from Windows-1252 without the strict decoder, which is faulty in Electron 25: %j',
  (bytes, text) => {
    const decode = vi.spyOn(TextDecoder.prototype, 'decode');
    onTestFinished(() => decode.mockRestore());
    expect(decodeLines(Uint8Array.from(bytes))).toEqual([text]);
    expect(decode.mock.contexts.map(({ fatal }) => fatal)).not.toContain(true);
  },
);
