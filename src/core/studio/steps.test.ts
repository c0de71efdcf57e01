import fc from 'fast-check';
import { expect, it } from 'vitest';
import { takeSteps } from './steps';

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big end first, with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};
function set(bytes, line, column, text) {
  try {
    return Buffer.from(takeSteps(bytes, [{ do: 'set', line, column, text }], true));
  } catch {
    return 'refused';
  }
}

it.each([
  [
    'adds a last line to a file that ends in none',
    'a\nb',
    { do: 'insert', line: 3, cells: ['c'] },
    'a\nb\nc',
  ],
  ['moves the last line, with its indent', 'a\r\n\tb\x1a', { do: 'move', line: 2, to: 1 }, '\tb\r\na\x1a'],
  [
    'takes no comma for a separator',
    ' a, b\n',
    { do: 'set', line: 1, column: 1, text: 'c, "d"' },
    ' c, "d"\n',
  ],
])('in plain text, %s', (_, before, step, after) => {
  expect(Buffer.from(takeSteps(Buffer.from(before), [step], false)).toString()).toBe(after);
});

it.each([
  ['pads a short row', 'EVENTS,,a\nSTATE,b', 2, 4, 'x', 'EVENTS,,a\nSTATE,b,,x'],
  ['does not count a sep= line', 'sep=|\r\nEVENTS||a\r\n', 1, 3, 'x|y', 'sep=|\r\nEVENTS||"x|y"\r\n'],
  [
    'counts a wrapped cell as one row',
    '"a\nb",c\nEVENTS,"d\r\ne",f\n',
    2,
    3,
    'x',
    '"a\nb",c\nEVENTS,"d\r\ne",x\n',
  ],
  ['sees no separator in a command', 'STATE;a:gpios(0;1);b;c', 1, 3, 'x', 'STATE;a:gpios(0;1);x;c'],
  ['keeps quotes and spaces', 'STATE, "a,b", "c" ,d', 1, 3, 'say "x"', 'STATE, "a,b", "say ""x""",d'],
  ['leaves a stray quote', 'STATE,"a,b,c\nSTATE,d', 1, 3, 'x', 'STATE,"a,x,c\nSTATE,d'],
  ['keeps Ctrl-Z last', 'STATE,a\x1a\0', 1, 3, 'x', 'STATE,a,x\x1a\0'],
  ['refuses a row that is not there', 'STATE,a', 5, 1, 'x', 'refused'],
  ['refuses what would swallow another cell', 'STATE,a,b,c)', 1, 3, 'x:gpios(1', 'refused'],
])('%s', (_, before, line, column, text, after) => {
  expect(set(Buffer.from(before), line, column, text).toString()).toBe(after);
});

it('refuses a letter that the encoding lacks', () => {
  expect(set(ENCODINGS['Windows-1252']('STATE,é'), 1, 3, 'ж').toString()).toBe('refused');
});

it('changes no other byte, however the file was saved', () => {
  const cell = fc.constantFrom(
    '',
    ' a.png',
    'é€.png',
    '"x,y;z"',
    '"two\nlines"',
    'b:gpios(0;1)',
    '"say ""a"""',
    '=A1',
  );
  const row = fc.tuple(fc.array(cell, { minLength: 3, maxLength: 5 }), fc.constantFrom('\n', '\r\n', '\r'));
  const saved = [fc.constantFrom(',', ';', '\t'), fc.constantFrom(...Object.values(ENCODINGS))];
  const property = fc.property(
    fc.array(row, { minLength: 1, maxLength: 5 }),
    ...saved,
    fc.nat(),
    fc.nat(2),
    (rows, separator, encode, pick, at) => {
      const line = pick % rows.length;
      const fileWith = (text) =>
        encode(
          rows
            .map(
              ([cells, end], index) =>
                ['STATE', 'é', ...(index === line ? cells.with(at, text) : cells)].join(separator) + end,
            )
            .join(''),
        );
      expect(set(fileWith('old'), line + 1, at + 3, 'né€w')).toEqual(fileWith('né€w'));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});
