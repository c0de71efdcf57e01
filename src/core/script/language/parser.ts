import { SCRIPT_LIMITS } from '../../limits';
import { ScriptError } from '../values/errors';
import type { Value } from '../values/values';
import { parseExpression } from './parse-expression';
import { parseStatement } from './parse-statement';
import {
  TYPES,
  type StatementBody,
  type Name,
  type Parameter,
  type RoutineSyntax,
  type ScriptSyntax,
  type TypeName,
} from './syntax';
import { TokenReader } from './token-reader';

/** Reads what follows a statement's keyword. Gives true if another may come with no colon between. */
export type SyntaxReader = (parser: Parser) => unknown;

/** After this many, the rest are likely to be echoes, or the file is no script. */
export const MOST_ERRORS = 20;

function newRoutine(name: Name, line: number): RoutineSyntax {
  return {
    ...name,
    line,
    parameters: [],
    returns: 'dynamic',
    body: [],
    variables: new Set(),
    arrays: new Set(),
  };
}

/** Reads lines and functions. A line with a fault is passed over, so that later faults are found too. */
export class Parser extends TokenReader {
  readonly errors: ScriptError[] = [];
  readonly data: Value[] = [];
  readonly libraries: ScriptSyntax['libraries'] = [];
  readonly top = newRoutine({ name: '', spelt: '' }, 1);
  /** The one that is being read. */
  current = this.top;
  /** Where the statement that is being read began. */
  line = 1;
  private readonly functions: RoutineSyntax[] = [];
  private number: number | undefined;

  constructor(
    file: string,
    source: string,
    readonly isClassic: boolean,
  ) {
    super(file, source);
  }

  parse(): ScriptSyntax {
    this.readBody();
    return { top: this.top, functions: this.functions, libraries: this.libraries, data: this.data };
  }

  add(action: StatementBody): void {
    this.current.body.push(Object.assign(action, { line: this.line, number: this.number }));
  }

  /** From SUB or FUNCTION to its end. */
  routine(naming: 'named' | 'anonymous'): RoutineSyntax {
    const [{ text: keyword, line }, outer, statementLine] = [this.advance(), this.current, this.line];
    const routine = (this.current = newRoutine({ name: '', spelt: `an anonymous ${keyword}` }, line));
    try {
      this.recovering(() => {
        if (naming === 'named') Object.assign(routine, this.name(`the name of a ${keyword}`));
        if (this.takes('(')) {
          routine.parameters = this.sees(')') ? [] : this.list(() => this.parameter());
          this.expect(')', 'after the parameters');
        }
        routine.returns = this.type();
      });
      this.nested(() => this.readBody());
      const length = this.lengthOfEnd();
      if (!length) this.fail(`this ${keyword} is never closed. Add END ${keyword.toUpperCase()}.`, line);
      for (let taken = 0; taken < length; taken++) this.advance();
      return routine;
    } finally {
      [this.current, this.line] = [outer, statementLine];
    }
  }

  private get isExhausted(): boolean {
    const isTooLong = this.count > SCRIPT_LIMITS.tokens && this.errors.length > 0;
    return this.token.kind === 'end' || this.errors.length >= MOST_ERRORS || isTooLong;
  }

  /** In tokens, of the END SUB or END FUNCTION that comes next. */
  private lengthOfEnd(): number {
    if (this.sees('end')) return this.sees('sub', 1) || this.sees('function', 1) ? 2 : 0;
    return Number(this.sees('endsub') || this.sees('endfunction'));
  }

  private readBody(): void {
    const isTop = this.current === this.top;
    let startsLine = isTop;
    while (!this.isExhausted) {
      const { kind, value, line } = this.token;
      this.line = line;
      const isDeclaration = (this.sees('sub') || this.sees('function')) && this.peek(1).kind === 'word';
      if (!isTop && (isDeclaration || this.lengthOfEnd())) return;
      if (kind === 'break' || this.sees(':')) this.advance();
      else if (startsLine && typeof value === 'number') {
        this.number = value;
        this.add({ is: 'label', label: String(value) });
        this.advance();
      } else if (isDeclaration) this.recovering(() => this.functions.push(this.routine('named')));
      else this.recovering(() => this.readStatement());
      startsLine = kind === 'break';
    }
  }

  private readStatement(): void {
    this.checkDepth(0);
    if (this.lengthOfEnd()) this.fail('this ends a SUB or FUNCTION, and none is open.');
    const isFollowed = parseStatement(this);
    if (!isFollowed && !this.isAtStatementEnd && !this.lengthOfEnd())
      this.unexpected('the end of the statement');
  }

  private recovering(read: () => unknown): void {
    const { count } = this;
    try {
      read();
    } catch (thrown) {
      if (!(thrown instanceof ScriptError)) throw thrown;
      if (this.errors.length < MOST_ERRORS && this.errors.at(-1)?.place?.line !== thrown.place?.line)
        this.errors.push(thrown);
      const isOnFreshLine = this.count > count && this.token.line > (thrown.place?.line ?? Infinity);
      while (!isOnFreshLine && !this.isAtLineEnd) this.advance();
    }
  }

  private parameter(): Parameter {
    const name = this.name('a parameter');
    this.current.variables.add(name.name);
    return { ...name, initial: this.takes('=') ? parseExpression(this) : undefined, type: this.type() };
  }

  private type(): TypeName {
    if (!this.takes('as')) return 'dynamic';
    const type = TYPES.find((known) => this.takes(known)) ?? (this.takes('interface') && 'object');
    return type || this.unexpected('a type, such as Integer, String or Object');
  }
}
