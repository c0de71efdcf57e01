import { quote } from '../../problem';
import { parseExpression, parsePostfix } from './parse-expression';
import type { Parser } from './parser';
import type { Expression, Name, Target } from './syntax';
import { isReserved } from './token-reader';

export function parseLabel(parser: Parser): string {
  const { value } = parser.token;
  if (typeof value !== 'number') return parser.name('a label or line number').name;
  parser.advance();
  return String(value);
}

export function parseVariable(parser: Parser): Name {
  const variable = parser.name('a variable');
  parser.current.variables.add(variable.name);
  return variable;
}

/** Notes the name that it gives a value. */
export function asTarget(parser: Parser, written: Expression): Target {
  if (written.is === 'member' || written.is === 'index') return written;
  if (written.is === 'name') parser.current.variables.add(written.name);
  else if (written.is !== 'call' || !written.args.length)
    return parser.fail('only a variable, a key or an item of an array can be given a value.');
  else if (written.callee.is === 'name' && parser.isClassic) parser.current.arrays.add(written.callee.name);
  return written;
}

/** An assignment or a call. */
export function parseSimple(parser: Parser): void {
  if (parser.sees('=', 1) && isReserved(parser.token.text)) parser.name('a variable');
  const { kind, text } = parser.token;
  if (kind === 'word' ? isReserved(text) && !parser.sees('(', 1) : !parser.sees('('))
    parser.unexpected('a statement');
  const written = parsePostfix(parser);
  if (parser.takes('='))
    parser.add({ is: 'assign', target: asTarget(parser, written), value: parseExpression(parser) });
  else if (written.is === 'call') parser.add({ is: 'call', call: written });
  else if (written.is === 'member')
    parser.add({ is: 'call', call: { is: 'call', callee: written, args: [] } });
  else if (written.is !== 'name' || parser.token.kind === 'bad') parser.unexpected('"="');
  else
    parser.fail(
      `${quote(written.spelt)} is no statement. Check its spelling. A call needs brackets, and a label a colon.`,
    );
}
