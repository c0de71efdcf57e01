import { lowerCase } from '../values/bytes';
import type { Value } from '../values/values';
import type { Parser } from './parser';
import type { Expression } from './syntax';
import { isReserved } from './token-reader';

/** Loosest first. A string is a prefix. */
const RANKS: (string[] | 'not')[] = [
  ['or'],
  ['and'],
  'not',
  ['=', '<>', '<', '>', '<=', '>='],
  ['+', '-'],
  ['*', '/', 'mod'],
];
const CONSTANTS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['invalid', null],
]);
const RESERVED_FUNCTIONS = ['createobject', 'objfun', 'pos', 'rnd', 'type'];

export const parseExpression = (parser: Parser): Expression => parser.nested(() => parseRank(parser, 0));

function parseRank(parser: Parser, rank: number): Expression {
  const operators = RANKS[rank];
  if (!operators) return parseSigned(parser);
  if (operators === 'not') {
    if (!parser.takes('not')) return parseRank(parser, rank + 1);
    return { is: 'unary', operator: 'not', operand: parser.nested(() => parseRank(parser, rank)) };
  }
  const first = parseRank(parser, rank + 1);
  let rest: [string, Expression][] | undefined;
  while (parser.token.kind !== 'string' && operators.includes(parser.token.text))
    (rest ??= []).push([parser.advance().text, parseRank(parser, rank + 1)]);
  return rest ? { is: 'chain', first, rest } : first;
}

function parseSigned(parser: Parser): Expression {
  const operand = (): Expression => parser.nested(() => parseSigned(parser));
  if (parser.sees('-') || parser.sees('+') || parser.sees('not'))
    return { is: 'unary', operator: parser.advance().text, operand: operand() };
  const first = parsePostfix(parser);
  return parser.takes('^') ? { is: 'chain', first, rest: [['^', operand()]] } : first;
}

/** What follows an opening bracket, with the closing one. */
export function parseArguments(parser: Parser, closing: string): Expression[] {
  const items = parser.sees(closing) && closing === ')' ? [] : parser.list(() => parseExpression(parser));
  parser.expect(closing, 'to close the bracket');
  return items;
}

export function parsePostfix(parser: Parser): Expression {
  let object = parsePrimary(parser);
  for (let levels = 1; ; levels++) {
    const inside = (closing: string): Expression[] =>
      parser.nested(() => parseArguments(parser, closing), levels);
    parser.checkDepth(levels);
    // The original passes over a stray dot before a plus.
    if (parser.sees('+', 1) && parser.takes('.')) return object;
    if (parser.takes('.')) object = { is: 'member', object, ...parser.word('a name after the dot') };
    else if (parser.takes('[')) object = { is: 'index', object, indexes: inside(']') };
    else if (object.is !== 'constant' && parser.takes('('))
      object = { is: 'call', callee: object, args: inside(')') };
    else if (parser.token.start === parser.lastEnd && parser.takes('@'))
      object = { is: 'attribute', object, ...parser.word('a name after "@"') };
    else return object;
  }
}

function parsePrimary(parser: Parser): Expression {
  const { kind, text, value, line } = parser.token;
  const constant = (of: Value): Expression => {
    parser.advance();
    return { is: 'constant', value: of };
  };
  if (value !== undefined) return constant(value);
  if (kind === 'string') return constant(text);
  if (kind === 'word') {
    if (CONSTANTS.has(text)) return constant(CONSTANTS.get(text) ?? null);
    if (text === 'line_num') return constant(line);
    if (text === 'function' || text === 'sub')
      return { is: 'function', routine: parser.routine('anonymous') };
    if (!isReserved(text) || (RESERVED_FUNCTIONS.includes(text) && parser.sees('(', 1)))
      return { is: 'name', ...parser.word('a name') };
  }
  if (parser.takes('['))
    return { is: 'array', items: parseLiteral(parser, ']', () => parseExpression(parser)) };
  if (parser.takes('{')) return { is: 'keys', entries: parseLiteral(parser, '}', () => parseEntry(parser)) };
  if (!parser.takes('(')) parser.unexpected('a value');
  const inner = parseExpression(parser);
  parser.expect(')', 'to close the bracket');
  return inner;
}

function parseEntry(parser: Parser): [string, Expression] {
  const key = parser.token.kind === 'string' ? lowerCase(parser.advance().text) : parser.word('a key').name;
  parser.expect(':', 'after the key');
  return [key, parseExpression(parser)];
}

/** Commas and line ends both divide its items. */
function parseLiteral<Item>(parser: Parser, closing: string, parseItem: () => Item): Item[] {
  const { line } = parser.token;
  const isDivider = (): boolean => parser.token.kind === 'break' || parser.sees(',') || parser.sees(':');
  const items: Item[] = [];
  for (;;) {
    while (isDivider()) parser.advance();
    if (parser.takes(closing)) return items;
    if (parser.token.kind === 'end') parser.fail(`this bracket is never closed. Add "${closing}".`, line);
    items.push(parseItem());
    if (!parser.isAtLineEnd && !isDivider() && !parser.sees(closing))
      parser.unexpected(`a comma or "${closing}"`);
  }
}
