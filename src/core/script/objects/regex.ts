import type { Matcher, RE2JS } from 're2js';
import { SCRIPT_LIMITS } from '../../limits';
import { causeOf, quote, warning } from '../../problem';
import { checkCount, List } from '../machine/containers';
import { native, optional, text, type Native } from '../machine/native';
import { objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { failLimit } from '../values/errors';
import { checkLength, copied } from '../values/strings';
import { allocation, ScriptObject } from '../values/values';

// RE2 never goes back over a text, so no pattern can take for ever. The price is that it has no look-ahead.

/** An escape, a set, a comment, or any one byte. */
const PIECE = /\\Q[^]*?(?:\\E|$)|\\[^]|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*?\]|#[^\n]*|[^]/g;
const BYTES_A_STEP = 200;

/** Without the spaces and comments that the flag x allows. */
export const withoutLayout = (pattern: string): string =>
  pattern.replace(PIECE, (piece) => (/^[\t-\r #]/.test(piece) ? '' : piece));

class Regex extends ScriptObject {
  readonly className = 'roRegex';

  constructor(
    private readonly pattern: RE2JS,
    /** As in Perl, its `$` also matches before a last line end. */
    private readonly endsLoosely: boolean,
  ) {
    super();
    allocation.bytes += this.bytes;
  }

  override get bytes(): number {
    return this.pattern.programSize() * BYTES_A_STEP;
  }

  /** The same matcher, at each match in turn. */
  *matchesIn(string: string): Generator<Matcher, undefined> {
    const { patternWork, patternSeconds } = SCRIPT_LIMITS;
    if (this.pattern.programSize() * string.length > patternWork)
      failLimit('the steps of a pattern times the bytes of its text', patternWork);
    const endsAt = Date.now() + patternSeconds * 1000;
    const matcher = this.pattern.matcher(string);
    let count = 0;
    while (matcher.find()) {
      checkCount(++count);
      yield matcher;
      if (Date.now() > endsAt) failLimit('the seconds that a pattern takes', patternSeconds);
    }
    if (!count && this.endsLoosely && string.endsWith('\n')) {
      const shorter = this.pattern.matcher(string.slice(0, -1));
      if (shorter.find()) yield shorter;
    }
  }

  isMatch(string: string): boolean {
    return !this.matchesIn(string).next().done;
  }

  replace(string: string, replacement: string, isAll: boolean): string {
    let [done, from] = ['', 0];
    for (const match of this.matchesIn(string)) {
      let length = done.length;
      const filled = replacement.replace(/\\(\d|\\)/g, (_, sign: string) => {
        const piece = sign === '\\' ? sign : (groupsOf(match)[Number(sign)] ?? '');
        checkLength((length += piece.length));
        return piece;
      });
      checkLength((done += string.slice(from, match.start()) + filled).length);
      from = match.end();
      if (!isAll) break;
    }
    return done + string.slice(from);
  }

  split(string: string): List {
    const parts: string[] = [];
    let from = 0;
    for (const match of this.matchesIn(string)) {
      const [start, end] = [match.start(), match.end()];
      if (start === end && (start === from || start === string.length)) continue;
      parts.push(copied(string.slice(from, start)));
      from = end;
    }
    return new List('roList', from < string.length ? [...parts, copied(string.slice(from))] : parts);
  }
}

const groupsOf = (match: Matcher): string[] =>
  Array.from({ length: match.groupCount() + 1 }, (_, at) => match.group(at) ?? '');

/** Null if it is bad, which is logged. */
export async function compileRegex(
  runtime: ScriptRuntime,
  written: string,
  flags = '',
): Promise<Regex | null> {
  const { RE2JS } = await import('re2js');
  const bits = Object.entries({ i: RE2JS.CASE_INSENSITIVE, m: RE2JS.MULTILINE, s: RE2JS.DOTALL }).reduce(
    (all, [letter, bit]) => (flags.includes(letter) ? all | bit : all),
    0,
  );
  try {
    if (written.length > SCRIPT_LIMITS.patternBytes)
      throw new Error(`it has more than ${SCRIPT_LIMITS.patternBytes} bytes`);
    const pattern = (flags.includes('x') ? withoutLayout(written) : written).replace(/\\[^]/g, (escape) =>
      escape === '\\Z' ? '$' : escape,
    );
    return new Regex(RE2JS.compile(pattern, bits), pattern.includes('$'));
  } catch (thrown) {
    const message = `the pattern ${quote(textOf(written.slice(0, 200)))} cannot be used: ${textOf(causeOf(thrown).slice(0, 200))}. Look-ahead, look-behind and references back are not there.`;
    runtime.report(warning('bad-pattern', message));
    return null;
  }
}

const METHODS: Native<Regex>[] = [
  native('IsMatch(s)', [text], 'Whether it is found in s.', (self, string) => self.isMatch(string)),
  native(
    'Match(s)',
    [text],
    'An roArray of the first match and its groups. It is empty if there is none.',
    (self, string) => {
      const match = self.matchesIn(string).next().value;
      return new List('roArray', match ? groupsOf(match).map(copied) : []);
    },
  ),
  native(
    'Replace(s, t)',
    [text, text],
    'The string s with t in place of the first match. `\\1` in t is the first group.',
    (self, string, other) => self.replace(string, other, false),
  ),
  native('ReplaceAll(s, t)', [text, text], 'The same for every match.', (self, string, other) =>
    self.replace(string, other, true),
  ),
  native('Split(s)', [text], 'An roList of the parts between the matches.', (self, string) =>
    self.split(string),
  ),
  native('GetFailureReason()', [], 'Always "".', () => ''),
];

export const REGEX = objectClass<Regex>('roRegex', {
  help: "A regular expression in Perl's syntax, without look-ahead, look-behind or references back.",
  create: native(
    'roRegex(pattern, flags)',
    [text, optional(text)],
    'The flags are any of `i`, `m`, `s` and `x`. A bad pattern fails, and is logged.',
    compileRegex,
  ),
  methods: METHODS,
  isLater: true,
});
