import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeXml, parseXml } from './functions/xml';
import { withoutLayout } from './objects/regex';
import { made, outputOf } from './testing/run-script';

describe('XML', () => {
  const files = {
    'show.xml':
      '\ufeff<?xml version="1.0"?>\r\n<Show Id="7">\r\n <Item n="a">Café &amp; co</Item>\r\n <item n="b"><![CDATA[<b>]]><part>1</part></item>\r\n</Show>',
  };
  const READ = `${made('x', 'roXMLElement')} : x.ParseFile("show.xml")\n`;

  it.each([
    ['? x.GetName(); x@id; x@none; x.ITEM.Count(); x.GetNamedElements("item").Count()', 'Show7invalid 2 1'],
    [
      '? x.item[0].GetText(); x.item[1]@N; x.item@n; x.item.part.GetText(); x.none.GetText(); x.none.Count()',
      'Café & cobinvalid1 0',
    ],
    [
      '? type(x.item); type(x.item.part.Simplify()); type(x.GetBody()); x.item[0].GetChildElements()',
      'roXMLListroXMLElementroXMLListinvalid',
    ],
    ['for each i in x.item : ? i.GetAttributes().n; : next : ? x.HasAttribute("id")', 'abtrue'],
    [
      'x.Clear() : x.SetName("r") : x.AddElementWithBody("a", "1 < 2").AddAttribute("q", chr(34)) : x.AddElement("b") : ? x.GenXML({header: false})',
      '<r><a q="&quot;">1 &lt; 2</a><b /></r>',
    ],
  ])('%s', async (source, printed) => expect(await outputOf(READ + source, { files })).toEqual([printed]));

  it.each([
    ['that is cut off', '<a><b></a>', /close tag/],
    ['that is empty', '', /root element|empty/],
    [
      'with an outside entity',
      '<!DOCTYPE a [<!ENTITY e SYSTEM "file:///etc/hostname">]><a>&e;</a>',
      /undefined entity/,
    ],
    [
      'with entities that multiply',
      '<!DOCTYPE a [<!ENTITY e "xx"><!ENTITY f "&e;&e;">]><a>&f;</a>',
      /undefined entity/,
    ],
    ['that is too deep', '<a>'.repeat(201) + '</a>'.repeat(201), /200 deep/],
    ['of too many elements', `<a>${'<b/>'.repeat(200_000)}</a>`, /200,000 elements/],
  ])('%s fails, and the script goes on', async (_, xml, reason) => {
    const source = `${made('x', 'roXMLElement')} : ? x.ParseFile("x.xml") : ? x.GetFailureReason()`;
    expect(await outputOf(source, { files: { 'x.xml': xml } })).toEqual([
      'false',
      expect.stringMatching(reason),
    ]);
  });

  it('reads back any text that it has escaped', () =>
    fc.assert(
      fc.property(fc.string(), (text) => {
        const escaped = escapeXml(text);
        expect(parseXml(`<a b="${escaped}">${escaped}</a>`)).toMatchObject({ text, attributes: { b: text } });
      }),
      { seed: 20, numRuns: 1000 },
    ));
});

describe('a pattern', () => {
  it.each([
    ['"(\\w+)@(\\w+)", ""', 'r.IsMatch("no"); r.Match("no").Count(); r.Match("to ab@cd.e")[2]', 'false 0cd'],
    ['"(a)(b)", "i"', 'r.Replace("AB ab", "\\2\\1"); r.ReplaceAll("AB ab", "\\2")', 'BA abB b'],
    ['",\\s*", ""', 'type(r.Split("a, b")); r.Split("a, b,,c").Count(); r.Split("a, b,,c")[3]', 'roList 4c'],
    ['"^b.c$", "ms"', 'r.IsMatch("a" + chr(10) + "b" + chr(10) + "c" + chr(10) + "d")', 'true'],
    ['"a$", ""', 'r.IsMatch("a" + chr(10))', 'true'],
    ['"a [ ]b # why", "x"', 'r.IsMatch("a b"); r.IsMatch("a  b")', 'truefalse'],
    ['"^(a+)+$", ""', 'r.IsMatch(string(50000, "a") + "!")', 'false'],
  ])('%s: %s', async (creation, asked, printed) =>
    expect(await outputOf(`${made('r', 'roRegex', creation)} : ? ${asked}`)).toEqual([printed]),
  );

  it.each(['"("', '"a(?=b)"', 'string(5000, "a")'])(
    'cannot be made of %s, which is logged',
    async (pattern) =>
      expect(await outputOf(`? CreateObject("roRegex", ${pattern}, "")`)).toEqual([
        '1: bad-pattern',
        'invalid',
      ]),
  );

  it('loses its layout under the flag x, and nothing else', () => {
    const kept = fc.constantFrom(
      'a',
      '\\ ',
      '\\#',
      '[ #]',
      '[] ]',
      '[^\\] ]',
      '[[:alpha:] ]',
      '\\Q #\\E',
      '+',
      '(',
    );
    const layout = fc.constantFrom('', ' ', '\t\n', '# a [ comment\n');
    fc.assert(
      fc.property(fc.array(fc.tuple(layout, kept)), (pieces) => {
        expect(withoutLayout(pieces.flat().join(''))).toBe(pieces.map(([, piece]) => piece).join(''));
      }),
      { seed: 20, numRuns: 1000 },
    );
  });
});
