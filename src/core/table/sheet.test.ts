import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../limits';
import { button, check, memoryCard, problemsOf, STILL, story, touch, video } from '../testing/memory-card';

const media = { 'café.png': STILL, 'a, b; c.png': STILL, 'film.mp4': video(1) };
const inputs = [
  [4, touch(5, 5)],
  [7, button(0)],
];

const escape = (text) => text.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);

function workbook(sheetData, { strings = '', styles = '', book = '', second = '' } = {}) {
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const relations = [
    relation('r1', 'worksheet', 'one.xml'),
    relation('r2', 'worksheet', '/xl/two.xml'),
    relation('r3', 'sharedStrings', 's.xml'),
    relation('r4', 'styles', 'f.xml'),
  ];
  const parts = {
    'xl/_rels/workbook.xml.rels': `<Relationships>${relations.join('')}</Relationships>`,
    'xl/workbook.xml': `<workbook>${book}<sheets><sheet r:id="r2"/><sheet r:id="r1"/></sheets></workbook>`,
    'xl/one.xml': `<worksheet><sheetData>${second}</sheetData></worksheet>`,
    'xl/two.xml': `<x:worksheet><x:sheetData>${sheetData}</x:sheetData></x:worksheet>`,
    'xl/s.xml': `<sst>${strings}</sst>`,
    'xl/f.xml': `<styleSheet>${styles}</styleSheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const inlineRows = (rows) =>
  rows
    .map(
      (cells) =>
        `<row>${cells.map((cell) => `<c t="inlineStr"><is><t>${escape(cell)}</t></is></c>`).join('')}</row>`,
    )
    .join('');

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  unicodeText: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  bigEndian: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  windows1252: (text) => Buffer.from(text, 'latin1'),
};

it('gives the same result however the table was saved', async () => {
  const table = [
    ['REGISTRYSECTION', 'Lobby'],
    ['EVENTS', '', 'timeout:2.5', 'elo:0:0:10:10', 'button:0', 'videoend'],
    ['STATE', 'café.png:gpios(0;1)', 'a, b; c.png'],
    ['STATE', 'a, b; c.png:udpSend(say "hi", twice; or not)', '', 'film.mp4:counter(Film)'],
    ['STATE', 'film.mp4:gpios()', '', '', 'café.png'],
  ];
  const expected = [
    ...['0 lights[0,1]', '0 café.png', '2.5 udp:say "hi", twice; or not', '2.5 a, b; c.png'],
    ...['4 Lobby.Film=1', '4 lights[]', '4 film.mp4', '7 lights[0,1]', '7 café.png'],
  ];
  const form = fc.record({
    separator: fc.constantFrom(',', ';', '\t', 'workbook'),
    encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
    lineEnd: fc.constantFrom('\r\n', '\n', '\r'),
    title: fc.constantFrom(null, 'Kiosk', 'Events', 'Events; autumn, 2031', 'State', 'Two\nlines, "quoted"'),
    space: fc.constantFrom('', ' ', '\u00a0'),
    ...Object.fromEntries(
      ['declares', 'quotesAll', 'pads', 'gaps', 'lower', 'comma', 'indents', 'endsLine'].map((flag) => [
        flag,
        fc.boolean(),
      ]),
    ),
  });
  const save = ({
    separator,
    encoding,
    lineEnd,
    title,
    space,
    declares,
    quotesAll,
    pads,
    gaps,
    lower,
    comma,
    indents,
    endsLine,
  }) => {
    const recase = (cell) =>
      lower
        ? cell.replace(/^[A-Z]+$|^[a-z]+(?=:)|videoend|gpios/, (word) =>
            /[a-z]/.test(word) ? word.toUpperCase() : word.toLowerCase(),
          )
        : cell;
    const rows = [...(title ? [[title]] : []), ...table]
      .flatMap((cells) => (gaps ? [cells, []] : [cells]))
      .map((cells) => [...(indents ? [''] : []), ...cells, ...(pads ? Array(9 - cells.length).fill('') : [])])
      .map((cells) => cells.map((cell) => recase(comma ? cell.replace('2.5', '2,5') : cell)));
    if (separator === 'workbook')
      return {
        'autoplay.xlsx': workbook(inlineRows(rows.map((cells) => cells.map((cell) => cell + space)))),
      };
    // Inside brackets a separator needs no quotes, as in cards that were typed by hand.
    const needsQuotes = (cell) => /["\n]/.test(cell) || cell.replace(/\(.*\)/, '').includes(separator);
    const quote = (cell) => (quotesAll || needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    const lines = rows.map((cells) => cells.map((cell) => space + quote(cell) + space).join(separator));
    return {
      'autoplay.csv': ENCODINGS[encoding](
        [...(declares ? [`sep=${separator}`] : []), ...lines, ...(endsLine ? [''] : [])].join(lineEnd),
      ),
    };
  };
  const property = fc.asyncProperty(form, async (saved) => {
    const card = { ...media, ...save(saved) };
    expect(await story(card, 8, inputs)).toEqual(expected);
    expect(await problemsOf(card)).toEqual([expect.stringContaining('needs-device')]);
  });
  await fc.assert(property, { seed: 5, numRuns: 500 });
});

it('finds the table on a later sheet of a workbook', async () => {
  const second = inlineRows([['EVENTS'], ['STATE', 'café.png']]);
  const card = { ...media, 'autoplay.xlsx': workbook(inlineRows([['Read me first']]), { second }) };
  expect([await story(card, 1), await problemsOf(card)]).toEqual([['0 café.png'], []]);
});

it('numbers rows as a spreadsheet shows them', async () => {
  const rows = ['sep=|', '"A title', 'on two lines"', '', 'EVENTS||button:0', 'STATE|café.png|nowhere'];
  expect(await problemsOf({ ...media, 'autoplay.csv': rows })).toEqual(['C4 missing-state']);
});

it('lets a stray quote spoil no other row', async () => {
  const rows = [
    '"A title',
    'EVENTS,,timeout:1',
    'STATE,"café.png,film.mp4',
    'STATE,film.mp4,café.png,a 12" screen',
  ];
  const card = { ...media, 'autoplay.csv': rows };
  expect(await story(card, 2)).toEqual(['0 café.png', '1 film.mp4']);
  expect(await problemsOf(card)).toEqual(['autoplay.csv:3 stray-quote']);
});

describe('a workbook is read as its author saw it', () => {
  it('when LibreOffice has made formulas, a date, a percentage and a number of its cells', async () => {
    const card = {
      ...media,
      'autoplay.xlsx': readFileSync(new URL('fixtures/libreoffice.xlsx', import.meta.url)),
    };
    expect(await story(card, 5, [1, 2])).toEqual([
      '0 lights[0,1]',
      '0 café.png',
      '1 2031-12-22.Film=1',
      '1 film.mp4',
      '2 café.png',
      '4.5 film.mp4',
    ]);
    expect((await memoryCard(card)).show).toMatchObject({
      look: { volume: 50 },
      ports: { serial: { speed: 9600, mode: '8E1' } },
    });
  });

  const styles = `<numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="mmmm yyyy"/></numFmts>
    <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="3"/><xf numFmtId="20"/></cellXfs>`;
  const strings = '<si><r><t>Lob</t></r><r><t>by_x0021_</t></r><rPh><t>reading</t></rPh></si>';
  it.each([
    ['<c><v>0.30000000000000004</v></c>', '0.3'],
    ['<c><v>4006381333931</v></c>', '4006381333931'],
    ['<c s="1"><v>7</v></c>', '007'],
    ['<c s="2"><v>48204</v></c>', 'December 2031'],
    ['<c s="2"><v>46742</v></c>', 'December 2031', '<workbookPr date1904="1"/>'],
    ['<c s="3"><v>38400</v></c>', '38400'],
    ['<c s="4"><v>0.375</v></c>', '9:00'],
    ['<c t="b"><v>1</v></c>', 'TRUE'],
    ['<c t="str"><f>"a"&amp;"b"</f><v>ab</v></c>', 'ab'],
    ['<c t="s"><v>0</v></c>', 'Lobby!'],
  ])('%s is %s', async (cell, seen, book) => {
    const data = inlineRows([['DELETEREGISTRYSECTION'], ['EVENTS'], ['STATE', 'film.mp4']]).replace(
      '</row>',
      `${cell}</row>`,
    );
    const { show } = await memoryCard({
      ...media,
      'autoplay.xlsx': workbook(data, { styles, strings, book }),
    });
    expect(show.erasures).toEqual([{ type: 'erase', section: seen }]);
  });

  it('whatever its name, and with formatting in its farthest cell', async () => {
    const bytes = workbook(
      `${inlineRows([['EVENTS'], ['STATE', 'film.mp4']])}<row r="1048576"><c r="XFD1048576" s="1"/></row>`,
    );
    expect(await check({ ...media, 'autoplay.csv': bytes, '~$autoplay.xlsx': 'lock' })).toEqual({
      plays: 'autoplay.csv',
      problems: [],
    });
  });
});

describe('is refused, with the cause, and the rest of the card plays', () => {
  it.each([
    ['too many bytes', () => Buffer.alloc(LIMITS.tableBytes + 1, 'x'), /limit for a table is 32 MB/],
    ['too many rows', () => 'x\n'.repeat(LIMITS.tableRows + 1), /more than 250000 rows/],
    ['too many columns', () => `${','.repeat(LIMITS.tableColumns)}x`, /more than 1000 columns/],
    [
      'too much packed',
      () => workbook(' '.repeat(LIMITS.unpackedWorkbookBytes)),
      /unpacks to more than 128 MB/,
    ],
    ['nothing but separators', () => ','.repeat(12_000_000), /no EVENTS row/],
    ['a cut-off workbook', () => workbook('').subarray(0, 200), /workbook cannot be read/],
    ['another kind of archive', () => zipSync({ 'content.xml': strToU8('<x/>') }), /no Excel sheet/],
    ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae100000000000000003e', 'hex'), /old Excel file/],
  ])('%s', async (_, make, message) => {
    expect(await check({ ...media, 'autoplay.xlsx': make() })).toMatchObject({
      plays: 'folder',
      problems: [{ severity: 'error', file: 'autoplay.xlsx', message: expect.stringMatching(message) }],
    });
  });
});

describe('never throws', () => {
  const survives = async (files) => {
    const card = { ...media, ...files };
    for (const { message } of (await check(card)).problems) expect(message).toMatch(/[.?]$/);
    expect((await story(card, 8, inputs)).length).toBeLessThan(20_000);
  };

  it('on any text', async () => {
    const words =
      '\n \nSTATE, \nSTATE; \nEVENTS,, \nNEXT \nEND \nTOUCHGRID, , , , ; " ( ) : 0 1 -1 café.png film.mp4 elo: reloc: timeout: button:0 videoend Execute CopyRegistry :counter( :gpios( :serialSend: restart __proto__ ../ sep=';
    const text = fc.array(
      fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words.split(' ')) }, fc.string()),
      { maxLength: 60, size: 'max' },
    );
    const start = 'EVENTS,,elo:0:0:9:9,button:0,videoend\nSTATE,';
    await fc.assert(
      fc.asyncProperty(fc.constantFrom('', start), text, (first, parts) =>
        survives({ 'autoplay.csv': first + parts.join('') }),
      ),
      { seed: 6, numRuns: 600 },
    );
  });

  it('on a damaged workbook', async () => {
    const whole = readFileSync(new URL('fixtures/libreoffice.xlsx', import.meta.url));
    const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), (at, byte) =>
      survives({ 'autoplay.xlsx': Buffer.from(whole).fill(byte, at, at + 1) }),
    );
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
