import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadProgram } from './compiler/load-program';
import { BUILT_INS } from './session/built-ins';
import { CLASSIC, heard, made, outputOf, PORT, problemsOfScript, storyOf } from './testing/run-script';

const MEGABYTE = 's = string(1000000, "x")';
const forever = (statement) => `a = [] : ${MEGABYTE} : while true\n${statement}\nend while`;

describe('a limit gives an error at its line', () => {
  it.each([
    ['calls', 'sub f()\nf()\nend sub\nf()', 'stack-overflow'],
    ['GOSUBs', 'top:\ngosub top', 'stack-overflow', CLASSIC],
    ['a string that doubles', forever('s = s + s'), 'string-too-long'],
    ['a string made at once', '\ns = string(2000000000, "ab")', 'string-too-long'],
    ['a wide TAB', '\n? tab(2000000000)', 'string-too-long'],
    [
      'JSON that shares its parts',
      'a = ["xxxxxxxx"] : for i = 1 to 60 : a = [a, a] : next\ns = FormatJson(a)',
      'string-too-long',
    ],
    ['JSON that holds itself', 'a = [] : a.Push(a)\ns = FormatJson(a)', 'bad-argument'],
    ['an index far out', 'a = []\na[2000000000] = 1', 'out-of-memory'],
    ['an array that doubles', 'a = [1] : while true\na.Append(a)\nend while', 'out-of-memory'],
    ['a DIM', '\ndim a(1000, 1000, 1000)', 'out-of-memory', CLASSIC],
    ['a modern DIM', '\ndim a[1000, 1000, 1000]', 'out-of-memory'],
    ['a byte array', `${made('b', 'roByteArray')}\nb[2000000000] = 1`, 'out-of-memory'],
    ['many strings', forever('a.Push(s + "y")'), 'out-of-memory'],
    ['many small objects', forever('a = {next: a, b: [1]}'), 'out-of-memory'],
    [
      'strings in the variables of deep calls',
      `sub f(s)\nf(s + "y")\nend sub\n${MEGABYTE} : f(s)`,
      'out-of-memory',
    ],
    ['memory that Eval would hide', forever('Eval("a.Push(s + s)")'), 'out-of-memory'],
    [
      'functions that Eval makes',
      `code = "a.Push(function()" + string(9000, ":x=1") + ":end function)" : ${forever('Eval(code)')}`,
      'out-of-memory',
    ],
    ['queued events', `${PORT} : ${forever('port.PostMessage(1)')}`, 'out-of-memory'],
    ['open objects', forever('a.Push(CreateObject("roTimer"))'), 'out-of-memory'],
    ['players', forever('a.Push(CreateObject("roVideoPlayer"))'), 'out-of-memory'],
    [
      'touch regions',
      `${made('t', 'roTouchScreen')} : ${forever('t.AddCircleRegion(1, 1, 1, 1)')}`,
      'out-of-memory',
    ],
    [
      'timecodes',
      `${made('v', 'roVideoPlayer')} : for i = 0 to 1000\nv.AddEvent(i, i)\nnext`,
      'out-of-memory',
    ],
    ['what Eval takes', '\nEval(string(262145, " "))', 'out-of-memory'],
    ['variables', `\n${Array.from({ length: 200_001 }, (_, n) => `v${n}=0`).join(':')}`, 'out-of-memory'],
    [
      'XML that is built',
      `x = CreateObject("roXMLElement") : while true\nx = x.AddElement("a")\nend while`,
      'out-of-memory',
    ],
    [
      'a large pattern on a long text',
      `r = CreateObject("roRegex", "(a{1,900}){1}b", "")\nr.IsMatch(string(4000000, "a"))`,
      'out-of-memory',
    ],
    ['brackets', `\nx = ${'('.repeat(50_000)}1`, 'syntax-error'],
    ['signs', `\nx = ${'-'.repeat(50_000)}1`, 'syntax-error'],
    ['dots', `\nx = m${'.a'.repeat(50_000)}`, 'syntax-error'],
    ['one-line IFs', `\n${'if 1 '.repeat(50_000)}stop`, 'syntax-error'],
    ['anonymous functions', `\n${'x = function() : '.repeat(5000)}`, 'syntax-error'],
    ['blocks', `\n${'while 1 : '.repeat(50_000)}`, 'syntax-error'],
  ])('%s', async (_, source, code, card) => {
    expect((await problemsOfScript(source, card))[0]).toMatchObject({ severity: 'error', code, line: 2 });
  });
});

describe('a script does not run', () => {
  const libraries = (count, text) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.brs`, text]));
  const using = (files) => [[...Object.keys(files).map((name) => `Library "${name}"`), '? "ran"'], { files }];
  const linesOf = (bytes) => `'${'x'.repeat(1022)}\n`.repeat(bytes / 1024);

  it.each([
    ['with a file of over 8 MB', [`${linesOf(8 * 2 ** 20)}? "ran"`], /8 MB/],
    ['with 65 libraries', using(libraries(65, '')), /64/],
    ['with over 2,000,000 words and signs', using(libraries(3, ':'.repeat(700_000))), /2,000,000/],
  ])('%s', async (_, card, message) => {
    expect(await outputOf(...card)).not.toContain('ran');
    expect((await problemsOfScript(...card))[0]).toMatchObject({
      severity: 'error',
      message: expect.stringMatching(message),
    });
  });

  it('but does with 64 libraries', async () =>
    expect(await outputOf(...using(libraries(64, '')))).toEqual(['ran']));
});

describe('within the limits', () => {
  it.each([
    ['a long sum', `? 0${' + 1'.repeat(50_000)}`, ' 50000'],
    ['deep calls', 'function f(n)\nif n = 0 return 0\nreturn 1 + f(n - 1)\nend function\n? f(9000)', ' 9000'],
    ['memory that is let go', `${MEGABYTE}\nfor i = 1 to 1000 : a = [s + "y"] : next\n? "done"`, 'done'],
    [
      'objects that are let go, even in a ring',
      'for i = 1 to 2000 : k = {t: CreateObject("roTimer")} : k.self = k : next\n? "done"',
      'done',
    ],
    [
      'a GOTO out of loops',
      'n = 0\ntop:\nn = n + 1\nfor each x in [1]\nfor i = 1 to 2\nif n < 100000 goto top\nnext\nnext\n? n',
      ' 100000',
    ],
    [
      'a pattern of many stars',
      `WriteAsciiFile(string(200, "a"), "")\n? MatchFiles("/", string(100, "*a") + "b").Count()`,
      ' 0',
    ],
  ])('%s works', async (_, source, printed) => expect(await outputOf(source)).toEqual([printed]));

  it('drops outside events that are never taken, says so once, and goes on', async () => {
    const source = [
      PORT,
      heard('keys', 'roKeyboard'),
      'sleep(2000)',
      'n = 0 : while port.GetMessage() <> invalid : n = n + 1 : end while : ? n',
    ];
    expect(
      await outputOf(source, { inputs: [[1, { type: 'usbstring', text: 'x'.repeat(10_500) }]] }),
    ).toEqual(['3: events-dropped', ' 10000']);
  });

  it('stops filling the registry', async () => {
    const source = [
      made('r', 'roRegistrySection', '"s"'),
      'n = 0 : while r.Write(stri(n), string(100000, "x")) : n = n + 1 : end while',
      '? n; r.Write(" 0", "less")',
    ];
    expect(await outputOf(source)).toEqual(['null: registry-full', ' 10true']);
  });

  it('lets a simulation of a loop with no end come to an end', async () => {
    const source = `? "spinning" : ${made('v', 'roVideoPlayer')} : ${forever('v.Seek(0)')}`;
    expect(await storyOf(source, { seconds: 365 * 86_400 })).toEqual(['0 spinning']);
  });
});

describe('any text', () => {
  const PIECES =
    `if then else end for each in to step next while exit goto gosub return sub function dim print ? data read
    on error resume as integer let defint not and or mod a b$ m f 1 2.5 &hF "s" " ( ) [ ] { } , ; : . = + - * ^ < # @ ' true invalid`
      .split(/\s+/)
      .concat('\n', '\n', '\n10');
  const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 40 }).map((pieces) => pieces.join(' '));
  const bytes = fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array).toString('latin1'));
  const GOOD = [
    'sub main()',
    'k = {a: [1, 2], f: function(x = 1)',
    'return x',
    'end function}',
    'for each n in k.a',
    'if n > 1 then',
    '? k.f(n); "a", tab(3)',
    'else',
    'goto out',
    'end if',
    'next',
    'out:',
    'end sub',
  ];
  const damaged = fc.tuple(fc.nat(), fc.nat(12), soup).map(([at, cut, more]) => {
    const text = GOOD.join('\n');
    return text.slice(0, at % text.length) + more.slice(0, cut) + text.slice((at % text.length) + cut);
  });

  it.each([
    ['of words and signs', soup],
    ['of bytes', bytes],
    ['that was once a good script', damaged],
  ])('%s gives a program or placed errors', (_, texts) =>
    fc.assert(
      fc.asyncProperty(texts, fc.constantFrom('a.bas', 'a.brs'), async (text, file) => {
        const read = async () => ({ message: 'none' });
        const { routine, errors } = await loadProgram(
          { file, text },
          { mode: 'auto', builtins: BUILT_INS.builtins, read },
        );
        expect(errors.length || routine.steps.length).toBeGreaterThan(0);
        for (const { place } of errors) {
          expect(place.file).toBe(file);
          expect(place.line).toBeGreaterThan(0);
          expect(place.line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
        }
      }),
      { seed: 5, numRuns: 3000 },
    ),
  );
});

it('gives every function and method any arguments without a fault of its own', async () => {
  const VALUES = [
    '0',
    '-1',
    '2147483647',
    '1e38',
    'sqr(-1)',
    '""',
    '"a"',
    'invalid',
    '[]',
    '{}',
    'rectangle',
    'port',
  ];
  const CREATION = {
    roRectangle: '1, 1, 1, 1',
    roSerialPort: '0, 9600',
    roDatagramReceiver: '5000',
    roTextField: '0, 0, 2, 2, 0',
    roTextWidget: 'rectangle, 1, 1, 1',
    roClockWidget: 'rectangle, 0, 0',
    roImageWidget: 'rectangle',
    roHtmlWidget: 'rectangle',
    roHttpServer: '{port: 8000}',
    roStorageInfo: '"/"',
    roAssetPoolFiles: '"pool", CreateObject("roSyncSpec")',
  };
  const WAITS = /^(wait|sleep|restart|reboot|shutdown|run$|eval)/i;
  const calls = (prefix, natives) =>
    natives.flatMap(({ names: [name], most }) =>
      WAITS.test(name)
        ? []
        : VALUES.map((value) => `${prefix}${name}(${Array(Math.min(most, 5)).fill(value)})`),
    );
  const statements = [
    ...calls('x = ', [...new Set(BUILT_INS.builtins.values())]),
    ...[...new Set(BUILT_INS.classes.values())].flatMap(({ name, create, methods = [], shares = [] }) => {
      const args =
        CREATION[name] ?? (create?.least ? (name === 'roControlPort' ? '"BrightSign"' : '"f"') : '');
      return create
        ? calls(`x = 0 : o = 0 : o = CreateObject("${name}"${args && ', '}${args}) : x = o.`, [
            ...methods,
            ...shares.flatMap((shared) => shared.methods),
          ])
        : [];
    }),
  ];
  // Error 8 is what a fault of the interpreter's own comes out as. A lack of memory cannot be caught, so it is left out.
  const kept = statements.filter((statement) => !/SetEntry\((2147483647|1e38)/.test(statement));
  const source = [
    PORT,
    made('rectangle', 'roRectangle', 0, 0, 9, 9),
    ...kept.map(
      (statement) =>
        `s = "${statement.replaceAll('"', '""')}" : WriteAsciiFile("f", "a") : if Eval(s) = 8 then ? s`,
    ),
    '? "done"',
  ];
  expect((await outputOf(source, { seconds: 600 })).filter((line) => !/^\w+: [\w-]+$/.test(line))).toEqual([
    'done',
  ]);
});
