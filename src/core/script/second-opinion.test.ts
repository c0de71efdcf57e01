import { join } from 'node:path';
import { Writable } from 'node:stream';
import { execute } from '@rokucommunity/brs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PROGRAMS } from '../../../bench/programs.js';
import { scratch } from '../../main/testing/scratch';
import { outputOf } from './testing/run-script';

// brs runs Roku TV's dialect, which shares the modern core. Its spaces around numbers differ, so they are left out.

const withoutSpaces = (lines) => lines.map((line) => line.replaceAll(' ', ''));

async function bothOutputs(source) {
  const root = scratch({ 'main.brs': Buffer.from(source) });
  let theirs = '';
  const stdout = new Writable({ write: (chunk, _, done) => done(void (theirs += chunk)) });
  await execute([join(root, 'main.brs')], { root, stdout, stderr: stdout });
  return [withoutSpaces(await outputOf(source)), withoutSpaces(theirs.trimEnd().split('\n'))];
}

const SAMPLES = {
  strings: `s = "The quick brown fox"
    print left(s, 3); right(s, 3); mid(s, 5, 5); mid(s, 17); len(s); instr(1, s, "o"); instr(14, s, "o"); instr(1, s, "z")
    print ucase(s); lcase(s); asc(s); chr(65); string(3, "ab"); stringi(2, 66); val("2.5"); strtoi("17"); stri(-4)
    print s.left(2); s.right(2); s.mid(4, 5); s.instr("q"); s.len(); "  a ".trim(); "12".toint() + 1; s < "Z"; s = "the"`,
  containers: `a = [3, 1] : a.push(4) : a.unshift(9) : a.append([5, 6]) : a.delete(1)
    print a.count(); a.pop(); a.shift(); a.peek(); a[0]; a[9]
    k = {one: 1, Two: 2} : k.three = 3 : k["FOUR"] = 4 : k.delete("ONE")
    print k.count(); k.two; k.four; k.doesexist("three"); k.lookup("none"); FormatJson({b: [1, "x"], a: true})
    print ParseJson("{""a"": [1, {""b"": 2}]}").a[1].b`,
  'functions and m': `counter = {n: 0, add: function(by = 1 as integer) as integer
      m.n = m.n + by
      return m.n
    end function}
    print counter.add(); counter.add(5); counter.n
    twice = function(f, x)
      return f(f(x))
    end function
    print twice(function(x)
      return x * 3
    end function, 2)`,
  flow: `for i = 10 to 1 step -3
      if i = 7 then
        print "seven"
      else if i < 3 then
        exit for
      else
        print i
      end if
    end for
    n = 0
    while true
      n = n + 1
      if n > 3 then exit while
    end while
    for each x in [n, 2]
      print x
    end for
    print type(n); type(1.5); type("a"); type(true); type(invalid); type([]); type({}); 7 / 2; 2 ^ 3; int(-1.5); fix(-1.5); cint(1.6); abs(-2); sqr(16)`,
};

it.each([
  ...Object.entries(SAMPLES).map(([name, body]) => [name, `sub main()\n${body}\nend sub`]),
  ...Object.entries(PROGRAMS).map(([name, program]) => [`the benchmark's ${name}`, program(0.002)]),
])('brs agrees on %s', async (_, source) => {
  const [ours, theirs] = await bothOutputs(source);
  expect(ours).toEqual(theirs);
});

it('brs agrees on integer sums, comparisons and logic', async () => {
  const joined = (part, operators) =>
    fc
      .tuple(part, fc.array(fc.tuple(fc.constantFrom(...operators), part), { maxLength: 2 }))
      .map((parts) => parts.flat(2).join(' '));
  // AND and OR are never in one row: brs ranks them alike, and the manuals put AND first.
  const digit = fc.integer({ min: 1, max: 9 });
  const product = joined(
    fc.oneof(
      digit,
      joined(digit, ['+', '-', 'and']).map((inner) => `(${inner})`),
    ),
    ['*'],
  );
  const sum = joined(
    fc.oneof(
      product,
      fc.tuple(digit, digit).map((pair) => pair.join(' mod ')),
    ),
    ['+', '-'],
  );
  const comparison = fc
    .tuple(fc.constantFrom('', 'not'), sum, fc.constantFrom('<', '>', '=', '<>', '<=', '>='), sum)
    .map((parts) => parts.join(' '));
  const lines = fc
    .sample(fc.oneof(sum, joined(comparison, ['and']), joined(comparison, ['or'])), { seed: 5, numRuns: 400 })
    .map((expression) => `print ${expression}`);
  const [ours, theirs] = await bothOutputs(`sub main()\n${lines.join('\n')}\nend sub`);
  expect(ours.map((value, at) => [lines[at], value])).toEqual(theirs.map((value, at) => [lines[at], value]));
  expect(ours).toHaveLength(lines.length);
});
