import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { onCard } from './functions/file-functions';
import { made, outputOf } from './testing/run-script';

const files = {
  'a.txt': 'top',
  'lib.brs': 'function where() : return "top" : end function',
  'sub/lib.brs': 'function where() : return "sub" : end function',
  'sub/own.brs': 'function own() : return "own" : end function',
  'sub/job.brs': 'Library "lib.brs"\nLibrary "own.brs"\n? where(); own()',
  'one.brs': 'sub main() : ? two() : end sub',
  'two.brs': 'function two() : return 2 : end function',
};
const DATES = `${made('d', 'roDateTime')} : d.SetYear(2031) : d.SetMonth(2) : d.SetDay(3) : ${made('e', 'roDateTime')} : e.SetYear(2031) : e.SetMonth(11) : e.SetDay(1)`;

describe('what scripts for later players write', () => {
  it.each([
    ['o = {u: "a"} : ? o.u.+"b"', ['ab']],
    ['Run("sub/job.brs")', ['topown']],
    ['Run(["one.brs", "two.brs"])', [' 2']],
    [
      '? ReadAsciiFile("..\\a.txt"); ReadAsciiFile("sub/../../a.txt"); ReadAsciiFile("/storage/sd/a.txt")',
      ['toptoptop'],
    ],
    ['for each x in invalid : ? 1 : end for : ? "none"', ['none']],
    ['? Mid("abcdef", 3, -2)', ['cdef']],
    [`${DATES} : ? left("t=" + d, 12); e > d; e < d`, ['t=2031/02/03truefalse']],
    ['? 7.ToStr(); 1.5', ['7 1.5']],
    ['sub f() : ? "f" : end sub\nh = {f: f} : ? type(h.f); h.f = f : h.f()', ['roFunctiontrue', 'f']],
    ['? {a: 1}', ['a: 1']],
    ['? FormatJson({k: "é"}); FormatJson({k: "é"}, 1)', ['{"k":"\\u00e9"}{"k":"é"}']],
    [
      's = box("ab") : s.AppendString("cde", 2) : ? s; : s.SetString("<&>x", 3) : ? s.GetEntityEncode()',
      ['abcd&lt;&amp;&gt;'],
    ],
    ['k = {} : k.SetModeCaseSensitive() : k["Ab"] = 1 : ? k["ab"]; k.LookupCi("AB"); k.ab', ['invalid 1 1']],
    [
      '? EjectDrive("SD:"); FormatDrive("SD:", "fat32") : ShutdownSystem() : ? "on"',
      ['1: ignored', '1: ignored', 'falsefalse', '1: ignored'],
    ],
  ])('%s', async (source, printed) => expect(await outputOf(source, { files })).toEqual(printed));
});

it('lets no path climb above the top of the card', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('', 'SD:', '/storage/sd/'),
      fc.array(fc.constantFrom('..', '.', 'a', '/', '\\')),
      (drive, pieces) => {
        const path = onCard(drive + pieces.join(''));
        expect(path.replace(/^\w+:/, '').split(/[/\\]/)).not.toContain('..');
      },
    ),
    { seed: 20, numRuns: 3000 },
  ));
