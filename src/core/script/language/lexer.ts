import { quote } from '../../problem';
import { textOf } from '../values/bytes';
import { Real } from '../values/values';

export interface Token {
  /** `break` is a line end. The `text` of a `bad` one says what is wrong. */
  kind: 'word' | 'number' | 'string' | 'sign' | 'break' | 'end' | 'bad';
  /** A word is in lower case. */
  text: string;
  value?: number | Real;
  line: number;
  start: number;
  end: number;
}

/** With the no-break space that comes of copying from a web page. */
const SPACE = /[ \t\f\v\xa0]+|\xc2\xa0/y;
const BREAK = /\r\n?|\n/y;
const REST_OF_LINE = /[^\r\n]*/y;
const WORD = /print(?=#)|[a-z_]\w*[$%!#]?/iy;
const KEYWORD_AFTER_DIGIT = /to|step|then|else|and|or|mod|goto|gosub|for|next|print|if|let|rem/iy;
/** A dot that a method's name follows, as in 7.ToStr(), is no part of the number. */
const DECIMAL =
  /(\d+(?:\.(?!(?!(?:to|step|then|else|and|or|mod)\b)[a-z]\w*\()\d*)?|\.\d+)(?:([ed])([+-]?\d+))?([%!#]?)/iy;
const BASED = /&(?:h([\da-f]+)|o([0-7]+))/iy;
const SIGN = /<>|<=|>=|=<|=>|[-+*/^=<>()[\]{},;:.?#@]/y;
const STRING_PART = /"[^"\r\n]*"/y;
const CURLY_QUOTE = /\xe2\x80[\x98\x99\x9c\x9d]|[\x91-\x94]/y;
const CHARACTER = /[\xc2-\xf4][\x80-\xbf]{1,3}|[^]/y;
const RESPELT: Record<string, string | undefined> = { '=<': '<=', '=>': '>=' };
const DOUBLE_DIGITS = 10;

function decimalOf([, digits = '', letter = '', exponent = '0', suffix]: RegExpExecArray): number | Real {
  const value = Number(`${digits}e${exponent}`);
  if (suffix === '%') return Math.floor(value) | 0;
  const isLong = digits.replace('.', '').length >= DOUBLE_DIGITS;
  if (suffix === '#' || (suffix !== '!' && (isLong || letter.toLowerCase() === 'd')))
    return new Real(value, true);
  return suffix || letter || digits.includes('.') ? new Real(Math.fround(value), false) : value;
}

/** Gives a script's tokens one by one. It never throws. */
export class Lexer {
  private at = 0;
  private line = 1;
  private last: Token | undefined;

  constructor(private readonly source: string) {}

  next(): Token {
    return (this.last = this.read());
  }

  private read(): Token {
    while (this.match(SPACE));
    const { at: start, line, last } = this;
    const token = (kind: Token['kind'], text: string, value?: number | Real): Token => {
      return { kind, text, value, line, start, end: this.at };
    };
    const first = this.source[start];
    if (first === undefined) return token('end', '');
    if (this.match(BREAK)) {
      this.line++;
      return token('break', '');
    }
    const touchesDigit = last?.kind === 'number' && last.end === start;
    const word = ((touchesDigit && this.match(KEYWORD_AFTER_DIGIT)) || this.match(WORD))?.[0].toLowerCase();
    if (first === "'" || (word === 'rem' && !(last?.kind === 'sign' && last.text === '.'))) {
      this.match(REST_OF_LINE);
      return this.read();
    }
    if (word !== undefined) return token('word', word);
    const decimal = this.match(DECIMAL);
    if (decimal) return token('number', decimal[0], decimalOf(decimal));
    const sign = this.match(SIGN)?.[0];
    if (sign !== undefined) return token('sign', RESPELT[sign] ?? sign);
    if (first === '"') {
      while (this.match(STRING_PART));
      if (this.at > start)
        return token('string', this.source.slice(start + 1, this.at - 1).replaceAll('""', '"'));
      this.match(REST_OF_LINE);
      return token('bad', 'this string has no closing quote. Add one before the end of the line.');
    }
    const [based, hex, octal = ''] = this.match(BASED) ?? [];
    if (based === undefined) return token('bad', this.describeStranger());
    const value = hex === undefined ? parseInt(octal, 8) : parseInt(hex, 16);
    if (value < 2 ** 32) return token('number', based, value | 0);
    return token('bad', `${quote(based)} does not fit in 32 bits.`);
  }

  private describeStranger(): string {
    if (this.match(CURLY_QUOTE))
      return 'this quote is curly, as a word processor writes it. Type a straight one.';
    const character = textOf(this.match(CHARACTER)?.[0] ?? '');
    if (character < ' ')
      return 'this line is not text. Save the script again as plain text, as Notepad does.';
    return `${quote(character)} has no meaning outside a string or a comment.`;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }
}
