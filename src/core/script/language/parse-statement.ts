import { CLASSIC_STATEMENTS } from './parse-classic';
import { parseArguments, parseExpression } from './parse-expression';
import { parseLabel, parseSimple, parseVariable } from './parse-simple';
import type { Parser, SyntaxReader } from './parser';
import type { StatementBody, PrintItem } from './syntax';
import { isReserved } from './token-reader';

const adding =
  (read: (parser: Parser) => StatementBody): SyntaxReader =>
  (parser) =>
    parser.add(read(parser));

const endFor = (): StatementBody => ({ is: 'next', counter: undefined });

function parseBranch(parser: Parser): void {
  const { kind, text } = parser.token;
  const isLabel = kind === 'word' && !STATEMENTS.has(text) && !CLASSIC_STATEMENTS.has(text);
  if (kind === 'number' || (parser.isClassic && isLabel && parser.endsStatement(1)))
    parser.add({ is: 'goto', label: parseLabel(parser) });
  while (!parser.isAtLineEnd && !parser.sees('else') && !parser.sees('elseif') && !seesEndIf(parser)) {
    if (parser.takes(':')) continue;
    parser.nested(() => parseStatement(parser));
    if (!parser.isAtStatementEnd && !parser.sees('elseif') && !seesEndIf(parser))
      parser.unexpected('the end of the statement');
  }
}

const seesEndIf = (parser: Parser): boolean =>
  parser.sees('endif') || (parser.sees('end') && parser.sees('if', 1));

function parseIf(parser: Parser): boolean {
  const condition = parseExpression(parser);
  parser.takes('then');
  const isOneLine = !parser.isAtLineEnd && !parser.sees(':');
  parser.add({ is: 'if', condition });
  if (!isOneLine) return false;
  parseBranch(parser);
  while (parser.takes('elseif')) {
    parseElseIf(parser);
    parseBranch(parser);
  }
  if (parser.takes('else')) {
    parser.add({ is: 'else' });
    parseBranch(parser);
  }
  if (seesEndIf(parser) && parser.advance().text === 'end') parser.advance();
  parser.add({ is: 'end if' });
  return false;
}

function parseElseIf(parser: Parser): boolean {
  parser.add({ is: 'else if', condition: parseExpression(parser) });
  parser.takes('then');
  return true;
}

function parseElse(parser: Parser): boolean {
  if (parser.takes('if')) return parseElseIf(parser);
  parser.add({ is: 'else' });
  return true;
}

function parseFor(parser: Parser): StatementBody {
  const isEach = parser.takes('each');
  const counter = parseVariable(parser);
  parser.expect(isEach ? 'in' : '=', "after the loop's variable");
  const from = parseExpression(parser);
  if (isEach) return { is: 'for each', counter, container: from };
  parser.expect('to', 'after the first value');
  const to = parseExpression(parser);
  return { is: 'for', counter, from, to, step: parser.takes('step') ? parseExpression(parser) : undefined };
}

function parseNext(parser: Parser): void {
  if (parser.isAtStatementEnd) parser.add(endFor());
  else parser.list(() => parser.add({ is: 'next', counter: parser.name("a loop's variable") }));
}

function parseEnd(parser: Parser): StatementBody {
  if (parser.takes('if')) return { is: 'end if' };
  if (parser.takes('while')) return { is: 'end while' };
  return parser.takes('for') ? endFor() : { is: 'end' };
}

function parseExit(parser: Parser): StatementBody {
  if (parser.takes('for')) return { is: 'exit for' };
  return parser.takes('while') ? { is: 'exit while' } : parser.unexpected('FOR or WHILE after EXIT');
}

function parseDim(parser: Parser): void {
  parser.list(() => {
    const array = parser.name('the name of an array');
    const isSquare = parser.takes('[');
    if (!isSquare) parser.expect('(', 'and the size of the array');
    if (parser.sees(')')) parser.unexpected('the size of the array');
    (parser.isClassic ? parser.current.arrays : parser.current.variables).add(array.name);
    parser.add({ is: 'dim', array, bounds: parseArguments(parser, isSquare ? ']' : ')') });
  });
}

function parsePrint(parser: Parser): StatementBody {
  const items: PrintItem[] = [];
  let endsLine = true;
  const addPrefix = (is: 'to' | 'at'): void => {
    items.push({ is, value: parseExpression(parser) });
    if (!parser.takes(',')) parser.takes(';');
  };
  if (parser.takes('#')) addPrefix('to');
  while (!parser.isAtStatementEnd && !parser.sees('elseif') && !seesEndIf(parser)) {
    endsLine = !parser.sees(';') && !parser.sees(',');
    if (parser.takes('@')) addPrefix('at');
    else if (parser.takes(',')) items.push({ is: 'zone' });
    else if (parser.takes('tab')) {
      parser.expect('(', 'after TAB');
      items.push({ is: 'tab', value: parseExpression(parser) });
      parser.expect(')', 'to close the bracket');
    } else if (!parser.takes(';')) items.push({ is: 'value', value: parseExpression(parser) });
  }
  return { is: 'print', items, endsLine };
}

function parseReturn(parser: Parser): StatementBody {
  const isBare = parser.isAtStatementEnd || parser.sees('end') || parser.sees('endif');
  return { is: 'return', value: isBare ? undefined : parseExpression(parser) };
}

const STATEMENTS = new Map<string, SyntaxReader>([
  ['if', parseIf],
  ['else', parseElse],
  ['elseif', parseElseIf],
  ['endif', adding(() => ({ is: 'end if' }))],
  ['for', adding(parseFor)],
  ['next', parseNext],
  ['endfor', adding(endFor)],
  ['while', adding((parser) => ({ is: 'while', condition: parseExpression(parser) }))],
  ['endwhile', adding(() => ({ is: 'end while' }))],
  ['exit', adding(parseExit)],
  ['exitwhile', adding(() => ({ is: 'exit while' }))],
  ['end', adding(parseEnd)],
  ['goto', adding((parser) => ({ is: 'goto', label: parseLabel(parser) }))],
  ['return', adding(parseReturn)],
  ['stop', adding(() => ({ is: 'stop' }))],
  ['dim', parseDim],
  ['print', adding(parsePrint)],
  ['?', adding(parsePrint)],
]);

/** The words of classic BASIC are free for variables and labels too. */
function isUsedAsName(parser: Parser): boolean {
  if (parser.sees(':', 1)) return ['break', 'end'].includes(parser.peek(2).kind);
  if (parser.sees('(', 1)) return parser.token.text !== 'on';
  return ['=', '.', '['].some((sign) => parser.sees(sign, 1));
}

/** Gives true if another statement may come with no colon between. */
export function parseStatement(parser: Parser): boolean {
  const { kind, text, line } = parser.token;
  const classic = CLASSIC_STATEMENTS.get(text);
  const read = STATEMENTS.get(text) ?? (classic && !isUsedAsName(parser) ? classic : undefined);
  if (read && kind !== 'string') {
    parser.advance();
    return read(parser) === true;
  }
  if (parser.sees('library') && parser.peek(1).kind === 'string') {
    parser.advance();
    parser.libraries.push({ path: parser.advance().text, line });
  } else if (kind === 'word' && !isReserved(text) && parser.sees(':', 1))
    parser.add({ is: 'label', label: parser.advance().text });
  else parseSimple(parser);
  return false;
}
