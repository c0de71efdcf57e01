import { negate } from '../values/operators';
import type { Value } from '../values/values';
import { parseExpression, parsePostfix } from './parse-expression';
import { asTarget, parseLabel, parseSimple } from './parse-simple';
import type { Parser, SyntaxReader } from './parser';

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

function parseOn(parser: Parser): void {
  if (parser.sees('error') && parser.sees('goto', 1)) {
    parser.advance();
    parser.advance();
    parser.add({ is: 'on error', label: parseLabel(parser) });
    return;
  }
  const choice = parseExpression(parser);
  const jump =
    (['goto', 'gosub'] as const).find((word) => parser.takes(word)) ?? parser.unexpected('GOTO or GOSUB');
  parser.add({ is: 'on', choice, jump, labels: parser.list(() => parseLabel(parser)) });
}

function parseResume(parser: Parser): void {
  if (parser.takes('next')) parser.add({ is: 'resume', to: 'next' });
  else
    parser.add({
      is: 'resume',
      to: parser.isAtStatementEnd || parser.takes('0') ? 'same' : { label: parseLabel(parser) },
    });
}

/** Text needs no quotes here. */
function parseDatum(parser: Parser): Value {
  const tokens = [];
  while (!parser.isAtLineEnd && !parser.sees(',') && !parser.sees(':')) tokens.push(parser.advance());
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last) return '';
  if (first === last && first.kind === 'string') return first.text;
  const isSigned = tokens.length === 2 && first.kind === 'sign' && '+-'.includes(first.text);
  if (last.value !== undefined && (first === last || isSigned))
    return first.text === '-' ? negate(last.value, true) : last.value;
  return parser.source.slice(first.start, last.end);
}

function defining(suffix: string): SyntaxReader {
  return (parser) => {
    const letter = (): number =>
      /^[a-z]$/.test(parser.token.text)
        ? ALPHABET.indexOf(parser.advance().text)
        : parser.unexpected('a letter');
    const ranges = parser.list(() => {
      const first = letter();
      return ALPHABET.slice(first, (parser.takes('-') ? letter() : first) + 1);
    });
    parser.add({ is: 'define', suffix, letters: ranges.join('') });
  };
}

function parseClear(parser: Parser): void {
  // The number was the room to set aside for strings.
  if (parser.token.kind === 'number') parser.advance();
  parser.add({ is: 'clear' });
}

export const CLASSIC_STATEMENTS = new Map<string, SyntaxReader>([
  ['let', parseSimple],
  ['gosub', (parser) => parser.add({ is: 'gosub', label: parseLabel(parser) })],
  ['on', parseOn],
  ['resume', parseResume],
  ['data', (parser) => parser.list(() => parser.data.push(parseDatum(parser)))],
  [
    'read',
    (parser) => parser.list(() => parser.add({ is: 'read', target: asTarget(parser, parsePostfix(parser)) })),
  ],
  ['restore', (parser) => parser.add({ is: 'restore' })],
  ['clear', parseClear],
  ['random', (parser) => parser.add({ is: 'random' })],
  ['defint', defining('%')],
  ['defsng', defining('!')],
  ['defdbl', defining('#')],
  ['defstr', defining('$')],
  ['debug', () => undefined],
]);
