import { SCRIPT_LIMITS } from '../../limits';
import { quote } from '../../problem';
import { textOf } from '../values/bytes';
import { ScriptError } from '../values/errors';
import { Lexer, type Token } from './lexer';
import type { Name } from './syntax';

const RESERVED = new Set(
  `and createobject dim each else elseif end endfor endfunction endif endsub endwhile exit exitwhile false for
  function goto if invalid line_num next not objfun or pos print rem return rnd step stop sub tab then to true
  type while`.split(/\s+/),
);

export const isReserved = (word: string): boolean => RESERVED.has(word);

/** The parser's place in a script. */
export class TokenReader {
  token: Token;
  /** Of the token that was taken last. */
  lastEnd = 0;
  count = 0;
  private readonly lexer: Lexer;
  private readonly ahead: Token[] = [];
  private depth = 0;

  constructor(
    readonly file: string,
    readonly source: string,
  ) {
    this.lexer = new Lexer(source);
    this.token = this.lexer.next();
  }

  get isAtLineEnd(): boolean {
    return this.token.kind === 'break' || this.token.kind === 'end';
  }

  get isAtStatementEnd(): boolean {
    return this.endsStatement(0);
  }

  endsStatement(distance: number): boolean {
    const { kind } = this.peek(distance);
    return kind === 'break' || kind === 'end' || this.sees(':', distance) || this.sees('else', distance);
  }

  peek(distance: number): Token {
    while (this.ahead.length < distance) this.ahead.push(this.lexer.next());
    return (distance ? this.ahead[distance - 1] : undefined) ?? this.token;
  }

  /** Whether this word or sign comes next, or `distance` tokens on. */
  sees(text: string, distance = 0): boolean {
    const token = this.peek(distance);
    return token.text === text && token.kind !== 'string';
  }

  advance(): Token {
    const { token } = this;
    this.token = this.ahead.shift() ?? this.lexer.next();
    this.lastEnd = token.end;
    this.count++;
    return token;
  }

  takes(text: string): boolean {
    return this.sees(text) && Boolean(this.advance());
  }

  expect(text: string, where: string): void {
    if (!this.takes(text)) this.unexpected(`${quote(text.toUpperCase())} ${where}`);
  }

  /** Any word, reserved or not. */
  word(what: string): Name {
    if (this.token.kind !== 'word') this.unexpected(what);
    const { text, start, end } = this.advance();
    return { name: text, spelt: this.source.slice(start, end) };
  }

  name(what: string): Name {
    if (this.token.kind === 'word' && isReserved(this.token.text))
      this.fail(`${this.describe()} is a reserved word, so it cannot be ${what}.`);
    return this.word(what);
  }

  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.takes(',')) items.push(read());
    return items;
  }

  /** `levels` are already used up by a run such as a.b.c, which is read in a loop and compiled by recursion. */
  nested<Result>(read: () => Result, levels = 1): Result {
    this.checkDepth(levels);
    this.depth += levels;
    try {
      return read();
    } finally {
      this.depth -= levels;
    }
  }

  checkDepth(more: number): void {
    if (this.depth + more > SCRIPT_LIMITS.nesting)
      this.fail(`this is nested more than ${SCRIPT_LIMITS.nesting} deep, which is the limit. Split it up.`);
    if (this.count > SCRIPT_LIMITS.tokens) this.fail(TOO_LONG);
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.token;
    return this.fail(kind === 'bad' ? text : `expected ${wanted}, and found ${this.describe()}.`);
  }

  fail(message: string, line = this.token.line): never {
    throw new ScriptError('syntax-error', message, { file: this.file, line });
  }

  private describe(): string {
    const { kind, start, end } = this.token;
    if (kind === 'break' || kind === 'end') return 'the end of the line';
    return kind === 'string' ? 'a string' : quote(textOf(this.source.slice(start, end)));
  }
}

export const TOO_LONG = `this script has more than ${SCRIPT_LIMITS.tokens.toLocaleString('en')} words and signs, which is the limit.`;
