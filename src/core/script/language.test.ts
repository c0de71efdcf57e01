import { describe, expect, it } from 'vitest';
import { DEFAULT_SCRIPT_OPTIONS } from './runtime/link';
import { CLASSIC, outputOf, problemsOfScript } from './testing/run-script';

describe('a modern expression', () => {
  it.each([
    ['1 + 2 * 3 - 4', ' 3'],
    ['2 ^ 3 ^ 2; -2 ^ 2; 2 ^ -1', ' 512-4 0.5'],
    ['7 / 2; type(4 / 2); 7 mod 4; -7 MOD 4', ' 3.5Float 3-3'],
    ['2.1 - 2', ' 0.0999999'],
    ['1 / 3#; 1e10; 1.5e-7; 100.0', ' 0.3333333333333333 1e+10 1.5e-07 100'],
    ['2147483647 + 1; type(2147483647 + 1); type(65536 * 65536)', ' 2147483648DoubleDouble'],
    [
      'type(1); type(1.); type(1!); type(1e0); type(1#); type(1d0); type(1000000000)',
      'IntegerFloatFloatFloatDoubleDoubleDouble',
    ],
    ['&hFF; &o17; &hFFFFFFFF', ' 255 15-1'],
    ['"say ""hi""" + chr(34)', 'say "hi""'],
    ['"a" < "b"; "B" < "a"; "a" = "A"; 1 =< 1; 1 => 2', 'truetruefalsetruefalse'],
    ['not 1 = 2; not 0; 6 and 3; 6 or 3; true and 2; false or 0', 'true-1 2 7truefalse'],
    ['2 or 1 and 1; true or true and false', ' 3true'],
    ['true = 5; false = 0; true = 0', 'truetruefalse'],
    ['1 = invalid; "a" <> invalid; {} = invalid; invalid = invalid', 'falsetruefalsetrue'],
    ['false and 1 / 0; true or 1 / 0', 'falsetrue'],
    [
      'type(nobody); type(invalid); type(true); type(""); type([])',
      '<uninitialized>InvalidBooleanStringroArray',
    ],
    ['type([1][0]); type({a: "x"}.a); type([1.5][0]); type([true][0])', 'roIntroStringroFloatroBoolean'],
    ['[1][0] + [2][0]; ["a"][0] = ["a"][0]; [1][5]; {}.missing', ' 3trueinvalidinvalid'],
    ['[[1, 2], [3, 4]][1, 0]; {Key: 1}["KEY"]; {"Two Words": 2}["two words"]', ' 3 1 2'],
    ['1, "b", 3', ' 1              b                3'],
    ['"a" tab(5) "b" tab(2) "c"; pos(0)', 'a    bc 7'],
    ['line_num', ' 1'],
    [
      'left("hello", 2); right("hello", 2); mid("hello", 2, 3); mid("hello", 4); left("a", -1); right("ab", 9)',
      'heloellloab',
    ],
    ['instr(1, "hello", "l"); instr(4, "hello", "l"); instr("hello", "z")', ' 3 4 0'],
    [
      'len("é"); asc("A"); asc(""); ucase("aé"); lcase("AÉ"); string(2, "ab"); stringi(3, 45)',
      ' 2 65 0AéaÉabab---',
    ],
    ['str(1.5); stri(-2); val("12.5kg"); val(""); val("&h10"); strtoi("42x")', ' 1.5-2 12.5 0 16 42'],
    ['cint(2.5); cint(-2.6); fix(-2.6); int(-2.1); type(csng(1)); type(cdbl(1))', ' 3-3-2-3FloatDouble'],
    [
      'abs(-2); sgn(-9); sqr(9); exp(0); log(1); sin(0); cos(0); tan(0); atn(1) * 4; pi()',
      ' 2-1 3 1 0 0 1 0 3.141593 3.141593',
    ],
    [
      '" a ".Trim(); "abc".Len(); "12".ToInt() + 1; "1.5".ToFloat(); "abc".Mid(1); "abc".Instr("c"); "abc".Instr(1, "a")',
      'a 3 13 1.5bc 2-1',
    ],
    [
      '(5).ToStr(); (1.5).ToStr(); Box(3).GetInt(); "a,,b".Tokenize(",").Count(); "abc".Left(1); "abc".Right(1)',
      '51.5 3 2ac',
    ],
    ['HexToInteger("ff"); AsciiToHex("Az"); HexToAscii("417a")', ' 255417AAz'],
    [
      'FormatJson({b: [1, 2.5, "x" + chr(10)], a: invalid, c: true})',
      '{"a":null,"b":[1,2.5,"x\\n"],"c":true}',
    ],
    ['ParseJson("{""A"": [1, {""b"": ""\\u00e9""}]}").a[1].b; ParseJson("{")', 'éinvalid'],
    [
      'GetInterface([], "ifArray").Count(); GetInterface([], "ifAssociativeArray"); [7].ifArray.Count()',
      ' 0invalid 1',
    ],
  ])('%s', async (expression, printed) => expect(await outputOf(`print ${expression}`)).toEqual([printed]));
});

describe('modern statements', () => {
  it.each([
    [
      'suffixes make variables of their own, and convert',
      'a = 1.5 : a% = 2.9 : a$ = "x" : A# = 1 : b% = -2.1 : ? a; a%; a$; type(a#); b%',
      [' 1.5 2xDouble-3'],
    ],
    ['a suffix on a key converts nothing', 'k = {} : k.n% = 1.5 : ? k.n%; k.n', [' 1.5invalid']],
    ['a line that is held back is finished later', '? "a"; : ? "b" : ? : ? "c";', ['ab', '', 'c']],
    ['a list prints an item a line', '? [1, "b"]', [' 1', 'b']],
    [
      'a one-line IF takes all up to ELSE',
      'if 1 then ? "a" : ? "b" else ? "c" : ? "d"\nif 0 ? "e" else if 1 ? "f" else ? "g"\nif 1 if 1 ? "h"',
      ['a', 'b', 'f', 'h'],
    ],
    [
      'a block IF has any number of branches',
      'for i = 1 to 4\nif i = 1 then \' note\n? "a"\nelse if i = 2 :\n? "b"\nelseif i = 3 then\n? "c"\nelse\n? "d"\nendif\nnext',
      ['a', 'b', 'c', 'd'],
    ],
    [
      'FOR works its bounds out once',
      'n = 3\nfor i = n to 1 step -1 : n = 0 : ? i; : next i\nfor j = 1 to 0 : ? "never" : end for\n? i',
      [' 3 2 1 0'],
    ],
    [
      'loops are left',
      'while true\nfor i = 1 to 9\nif i = 2 exit for\n? i\nnext\nfor each x in [1]\nexitwhile\nnext\nendwhile\n? "out"',
      [' 1', 'out'],
    ],
    [
      'FOR EACH survives deletion',
      'k = {a: 1, b: 2, c: 3}\nfor each key in k\n? key : k.Delete("b")\nnext key\nl = [1, 2]\nfor each n in l : l.Shift() : ? n : next',
      ['a', 'c', ' 1', ' 2'],
    ],
    [
      'GOTO leaves nested blocks',
      'n = 0\n_top:\nn = n + 1\nfor i = 1 to 2\nwhile true\nif n < 3 goto _top:\ngoto done\nend while\nnext\ndone:\n? n',
      [' 3'],
    ],
    [
      'DIM nests arrays that start empty',
      'dim a[1, 2], b(3)\na[1, 2] = 5 : b(6) = 1\n? a[1][2]; a[0].Count(); b.Count(); b(6); b[0]',
      [' 5 0 7 1invalid'],
    ],
    [
      'literals run over lines',
      "k = {\n a: 1 ' one\n b: [\n  2\n  3,\n ]\n f: function(x)\n  return x + m.a\n end function\n}\n? k.f(k.b[1])",
      [' 4'],
    ],
    [
      'defaults may use earlier parameters',
      'function f(a, b = a + 1 as integer) as string\nreturn str(b)\nend function\n? f(1); f(1, 7.9)',
      [' 2 7'],
    ],
    [
      'As Object boxes',
      'sub f(a as object) as void\n? type(a)\nend sub\nf(1) : f(invalid)',
      ['roInt', 'Invalid'],
    ],
    [
      'functions are values, with variables of their own',
      'x = 1 : g = twice : ? g(4); x; type(g)\nfunction twice(n)\nx = n * 2 : return x\nendfunction',
      [' 8 1Function'],
    ],
    [
      'm is shared outside a method',
      'm.n = 1 : bump() : k = {n: 5, bump: bump} : k.bump : ? m.n; k.n; GetGlobalAA().n\nsub bump()\nm.n = m.n + 1\nend sub',
      [' 2 6 2'],
    ],
    ['Main runs after the top level', '? "top"\nsub Main(args)\n? args.Count()\nend sub', ['top', ' 0']],
    ['Main does not run twice', 'main()\nsub Main()\n? "main"\nend sub', ['main']],
    ['END stops all', 'f() : ? "never"\nsub f()\nend\nend sub\nsub main()\n? "never"\nend sub', []],
    [
      'classic words are free as names',
      'read = 1 : on = 2 : data = {next: 3} : next$ = "x" : debug = 4 : continue = 5\ngoto clear\nclear:\ndebug\n? read; on; data.Next; next$; debug; continue',
      [' 1 2 3x 4 5'],
    ],
    ['comments and spaces', 'REM "\nremark = 1 \' é "\nFOR K=2TO3STEP1:PRINT"x";remark;:NEXT', ['x 1x 1']],
    [
      'Eval shares the variables',
      'x = 1\n? Eval("x = x + 1 : y = 5"); x; y; Eval("1 +"); GetLastRunCompileError()[0].errno; Eval("z = 1 / 0"); GetLastRunRuntimeError()',
      [' 0 2 5 2 2 20 20'],
    ],
    [
      'a loop in an Eval is not upset by one in another',
      'inner = "for j = 1 to 9 : next" : Eval("for i = 1 to 2 : Eval(inner) : ? i : next")',
      [' 1', ' 2'],
    ],
    [
      'a box is changed in place',
      'a = [1] : a[0].SetInt(7) : s = CreateObject("roString") : s.SetString("hi") : ? a[0]; s + "!"',
      [' 7hi!'],
    ],
    [
      'the names that JavaScript has are ordinary',
      'k = {} : ? k.constructor; k["__proto__"]; k.toString; k.Count()\nk["__proto__"] = 1 : k.constructor = 2 : constructor = 3\n? k.__proto__; k.constructor; constructor; {}.__proto__; FormatJson(ParseJson("{""__proto__"": {""a"": 1}}"))',
      ['invalidinvalidinvalid 0', ' 1 2 3invalid{"__proto__":{"a":1}}'],
    ],
  ])('%s', async (_, source, printed) => expect(await outputOf(source)).toEqual(printed));

  it('loads libraries, relative to the script that names them', async () => {
    const files = {
      'lib/a.brs': 'Library "B.brs"\nfunction a()\nreturn b()\nend function',
      'lib/b.brs': 'Library "a.brs"\nfunction b()\nreturn 1 / 0\nend function',
    };
    const [problem] = await problemsOfScript('Library "v30/bslCore.brs"\nLibrary "lib\\a.brs"\na()', {
      files,
    });
    expect(problem).toMatchObject({ file: 'lib/b.brs', line: 3, code: 'division-by-zero' });
  });

  it('runs another script apart from itself', async () => {
    const files = {
      'sum.brs': 'function main(a, b)\nm.x = 9\nreturn a + b\nend function',
      'ends.brs': 'end',
      'fails.brs': '\nx = y',
      'broken.brs': 'if',
    };
    const source = [
      'm.x = 1',
      ...['"sum.brs", 1, 2', '"ends.brs"', '"fails.brs"', '"broken.brs"'].map(
        (args) => `? Run(${args}); GetLastRunRuntimeError()`,
      ),
      '? m.x',
    ];
    expect(await outputOf(source, { files })).toEqual([
      ' 3 226',
      'invalid 252',
      '2: unset-variable',
      'invalid 233',
      '1: syntax-error',
      'invalid 2',
      ' 1',
    ]);
  });

  it('gives random numbers over the whole range', async () => {
    const source =
      'k = {}\nfor i = 1 to 500\nk[stri(rnd(3))] = 1 : r = rnd(0)\nif r < 0 or r >= 1 then stop\nnext\n? k.Keys()';
    expect(await outputOf(source)).toEqual([' 1', ' 2', ' 3']);
  });
});

describe('a classic script', () => {
  it.each([
    [
      'has its own type names',
      '? type(1); type(1.5); type("a"); type(1#); type(1 = 1)',
      ['rotINT32rotFLOATrotSTRINGDoublerotINT32'],
    ],
    [
      'reads what is unset as nothing, and true as -1',
      '? x; "<"; x$; ">"; 1 = 1; 1 = 2; (1 = 1) + 3; not (1 = 1)',
      [' 0<>-1 0 2 0'],
    ],
    [
      'fails with 0',
      'k = CreateObject("roAssociativeArray") : p = CreateObject("roMessagePort")\n? k.none; wait(1, p); p.GetMessage(); k = 0; k <> 0\nk.n = 1 : ? type(k.n)',
      [' 0 0 0 0-1', 'roInt'],
    ],
    [
      'jumps by line number',
      '10 LET N = N + 1\n20 IF N < 3 THEN 10 ELSE 40\n30 ? "never"\n40 GOSUB 100 : ? "back"\n50 END\n100 ? N : RETURN',
      [' 3', 'back'],
    ],
    ['jumps to a bare label after THEN', 'if 1 then done\n? "never"\ndone:\n? "done"', ['done']],
    [
      'counts ON from 1, and falls through',
      'for i = 0 to 3 : on i gosub a, b : next\non (2) goto a, c\na:\n? "a" : return\nb:\n? "b" : return\nc:',
      ['a', 'b'],
    ],
    [
      'reads DATA in program order',
      'DATA 1, -2.5\ndim t$(1)\nREAD a, b, t$(0), t$(1), n$\nRESTORE : READ c\n? a; b; t$(0); t$(1); n$; c\nDATA "x, y", Bare words!, 7',
      [' 1-2.5x, yBare words!7 1'],
    ],
    [
      'has fixed arrays of plain values',
      'dim a%(2, 3), s$(1)\na%(2, 3) = 4.7 : a = 9 : u(10) = 1\n? a%(2, 3); a%(0, 0); "<"; s$(1); ">"; type(a%(2, 3)); a; u(10)',
      [' 4 0<>rotINT32 9 1'],
    ],
    [
      'keeps an array apart from the variable of its name',
      'dim a(1) : a = 5 : a(1) = 6 : ? a; a(1)',
      [' 5 6'],
    ],
    ['passes an array', 'dim a(1) : a(1) = 6 : f(a) : ? a(0)\nsub f(b)\nb(0) = b(1) + 1\nend sub', [' 7']],
    [
      'types names by their first letter',
      'DEFINT a-c, x : DEFSTR s\nb = 2.7 : d = 2.7 : s = "t"\n? b; b%; d; s$',
      [' 2 2 2.7t'],
    ],
    ['clears its variables', 'dim a(1) : x = 1 : CLEAR 100 : dim a(2) : RANDOM : ? x', [' 0']],
    [
      'takes a $ on string functions',
      '? left$("abc", 1); chr$(66); mid$("abc", 3); string$(2, 45)',
      ['aBc--'],
    ],
    [
      'runs a FOR once in the first generation',
      'for i = 1 to 0 : ? "once" : next\n? (1 = 1) and 6',
      ['once', ' 6'],
    ],
    ['does not in the second', 'for i = 1 to 0 : ? "never" : exit for : next\n? (1 = 1) and 6', ['-1']],
    [
      'always works out both sides of AND',
      '? 0 and f()\nfunction f()\n? "called" : return 1\nend function',
      ['called', ' 0'],
    ],
    [
      'closes two loops with one NEXT, or one with two',
      'for i = 1 to 2 : for j = 1 to 2 : ? i * j; : next j, i\nfor k = 1 to 3\nif k = 2 then next k\n? k;\nnext k',
      [' 1 2 2 4 1 3'],
    ],
    [
      'handles errors',
      '10 ON ERROR GOTO 100\n20 ? 6 / d\n30 x% = "a" : ? "next"\n40 READ q\n50 ? "never"\n60 ON ERROR GOTO 0 : ? 1 / 0\n100 ? ERR; ERL\n110 IF ERR = 20 THEN d = 2 : RESUME\n120 IF ERR = 24 THEN RESUME NEXT\n130 RESUME 60',
      [' 20 20', ' 3', ' 24 30', 'next', ' 6 40', '6: division-by-zero'],
    ],
    [
      'ends a GOSUB before its function',
      'function f()\ngosub s : return 2\ns:\n? "s" : return\nend function\n? f()',
      ['s', ' 2'],
    ],
    ['is modern once it has a bracket', '? type(1) \' [\na = [] : ? "["', ['Integer', '[']],
    [
      'is not made modern by comments, strings or keys',
      '? type(1); "[invalid" \' {\nif 0 then k.invalid = 1',
      ['rotINT32[invalid'],
    ],
  ])('%s', async (_, source, printed) => expect(await outputOf(source, CLASSIC)).toEqual(printed));

  it('can be made modern, or the reverse', async () => {
    const as = (mode, card) =>
      outputOf('? type(1)', { ...card, more: { scriptOptions: { ...DEFAULT_SCRIPT_OPTIONS, mode } } });
    expect([await as('modern', CLASSIC), await as('classic')]).toEqual([['Integer'], ['rotINT32']]);
  });
});

describe('a fault', () => {
  it.each([
    ['goto in\nfor i = 1 to 2\nin:\nnext', 4, 0, /FOR never ran/],
    ['? 1\nnext', 2, 0, /none is open/, CLASSIC],
    ['? 1\nreturn', 2, 4, /no GOSUB/, CLASSIC],
    ['data 1\nread a, b', 2, 6, /DATA/, CLASSIC],
    ['\ngoto nowhere\nnowere:', 2, 14, /label "nowhere" is not there. Did you mean "nowere"/],
    ['dim a(2)\n? a(3)', 2, 16, /3 is outside the array, which is 0 to 2/, CLASSIC],
    ['dim a(2)\ndim a(2)', 2, 18, /"a" has its size/, CLASSIC],
    ['f()\nsub f()\n\n? 1 mod 0\nend sub', 4, 20, /division by zero/],
    ['? "a" + 1', 1, 24, /"\+" cannot take a String and an Integer/],
    ['n% = "a"', 1, 24, /"n%" must be an integer, not a String/],
    ['? left(1, 1)', 1, 24, /argument 1 of Left\(s, n\)/],
    ['if 0 then\nelse if "a" then\nend if', 2, 24, /condition/],
    ['k = {}\n? k@name', 2, 24, /XML/],
    ['? lenn("a")', 1, 224, /no function "lenn". Did you mean "Len"/],
    ['a = 1\n? a + Total', 2, 233, /"Total" has not been given a value/],
    ['v = invalid\nv.Stop()', 2, 236, /".Stop" needs an object/],
    ['v = 0\nv.Stop()', 2, 236, /CreateObject failed/, CLASSIC],
    ['sub f(a)\nend sub\nf()', 3, 241, /f takes 1 argument, not 0/],
    [
      'CreateObject("roVideoPlayer").PlayFil("a")',
      1,
      244,
      /roVideoPlayer has no method "PlayFil". Did you mean "PlayFile"/,
    ],
    ['a = []\na.constructor()', 2, 244, /no method "constructor"/],
    ['a = []\na.Push()', 2, 245, /Push takes 1 argument/],
    ['\n\nstop', 3, 247, /STOP/],
  ])('%j is placed and numbered', async (source, line, number, message, card) => {
    const problems = await problemsOfScript(source, card);
    expect(problems).toMatchObject([{ severity: 'error', file: card?.name ?? 'autorun.brs', line }]);
    expect(problems[0].message).toMatch(message);
    expect(problems[0].message).toContain(`(error ${number})`);
  });

  it.each([
    ['x = (1', 1, /expected "\)" to close the bracket, and found the end of the line/],
    ['\n? "open', 2, /no closing quote/],
    ['? “curly”', 1, /curly/],
    ['x = 1 ~ 2', 1, /"~" has no meaning/],
    ['pritn "a"', 1, /"pritn" is no statement/],
    ['step = 1', 1, /"step" is a reserved word/],
    ['x = &h100000000', 1, /32 bits/],
    ['a:\na:', 2, /label "a" is on line 1 already/],
    ['while 1\nif 1 then\nend while', 2, /IF is never closed/],
    ['? 1\nend if', 2, /END IF has no IF/],
    ['if 1\nelse\nelse\nend if', 3, /ELSE already/],
    ['for i = 1 to 2\nnext j', 2, /no open FOR counts "j"/],
    ['exit while', 1, /outside any WHILE/],
    ['sub a()\n? 1\nsub b()\nend sub', 1, /sub is never closed/],
    ['sub a()\nend sub\nsub A()\nend sub', 3, /two functions named "A"/],
    ['\nx = [1,\n2', 2, /bracket is never closed/],
    ['Library "none.brs"', 1, /no file "none.brs"/],
  ])('%j does not run at all', async (source, line, message) => {
    const [problem] = await problemsOfScript(source);
    expect(problem).toMatchObject({ severity: 'error', line, message: expect.stringMatching(message) });
  });
});

it.each([
  ['CRLF', Buffer.from('? "é"\r\n? 1 / 0')],
  ['a lone CR', Buffer.from('? "é"\r? 1 / 0')],
  ['a byte-order mark', Buffer.from('\ufeff? "é"\n? 1 / 0')],
  ['Windows-1252', Buffer.from('? "é" \' ü\n? 1 / 0', 'latin1')],
  ['UTF-16', Buffer.from('\ufeff? "é"\n? 1 / 0', 'utf16le')],
  ['no-break spaces and a closing Ctrl-Z', Buffer.from('?\u00a0"é"\n? 1 / 0\x1a')],
])('reads a script saved with %s', async (_, bytes) =>
  expect(await outputOf(bytes)).toEqual(['é', '2: division-by-zero']),
);
