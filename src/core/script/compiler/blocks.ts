import { SCRIPT_LIMITS } from '../../limits';
import { quote } from '../../problem';
import type { Expression, Name, Of } from '../language/syntax';
import { numeric } from '../machine/native';
import type { Frame } from '../machine/routine';
import { Walk } from '../machine/walk';
import { fail } from '../values/errors';
import { add, isTrue, sizeOf } from '../values/operators';
import type { Real, Value } from '../values/values';
import type { Emitter, Landing } from './emitter';
import { compileAll, compileExpression } from './expressions';
import { compileWrite, readerOf, writerOf } from './variables';

interface Choice {
  kind: 'IF';
  line: number;
  /** Where a false condition leads. Undefined after ELSE. */
  otherwise: Landing | undefined;
  after: Landing;
}

interface Loop {
  kind: 'FOR' | 'WHILE';
  line: number;
  counter?: string;
  start: number;
  after: Landing;
  /** Writes the steps that go round again. */
  repeat(): void;
  /** Of a FOR EACH, which holds its container until it is left. */
  walk?: number;
}

export type OpenWalk = Pick<Loop, 'start' | 'after'> & { walk: number };

const ONE: Expression = { is: 'constant', value: 1 };
const CLOSERS = { IF: 'END IF', FOR: 'NEXT or END FOR', WHILE: 'END WHILE' };

/** Pairs the lines that open and close blocks, and turns them into jumps. */
export class Blocks {
  private readonly open: (Choice | Loop)[] = [];
  /** By counter: classic BASIC lets a loop have more than one NEXT. */
  private readonly lastLoops = new Map<string | undefined, Loop>();

  constructor(private readonly code: Emitter) {}

  get walks(): OpenWalk[] {
    return this.open.filter(
      (block): block is Loop & OpenWalk => block.kind === 'FOR' && block.walk !== undefined,
    );
  }

  if({ condition, line }: Of<'if'>): void {
    this.push({ kind: 'IF', line, otherwise: this.unless(condition), after: { pc: 0 } });
  }

  /** Ends the branch before an ELSE or ELSE IF. Gives what goes on with the next. */
  else(): (condition?: Expression) => void {
    const choice = this.innermost('IF', 'ELSE') as Choice;
    if (!choice.otherwise)
      throw this.code.fault('syntax-error', `the IF of line ${choice.line} has had its ELSE already.`);
    this.code.jump(choice.after);
    choice.otherwise.pc = this.code.pc;
    return (condition) => (choice.otherwise = condition && this.unless(condition));
  }

  endIf(): void {
    const { otherwise, after } = this.innermost('IF', 'END IF') as Choice;
    this.open.pop();
    (otherwise ?? after).pc = after.pc = this.code.pc;
  }

  while({ condition, line }: Of<'while'>): void {
    const start = this.code.pc;
    this.push({
      kind: 'WHILE',
      line,
      start,
      after: this.unless(condition),
      repeat: () => this.code.jump({ pc: start }),
    });
  }

  endWhile(): void {
    this.close(this.innermost('WHILE', 'END WHILE') as Loop);
  }

  for({ counter, from, to, step, line }: Of<'for'>): void {
    const { code } = this;
    const [limitSlot, stepSlot] = [code.hiddenSlot(), code.hiddenSlot()];
    const [read, write] = [readerOf(code, counter), writerOf(code, counter)];
    const [after, runsOnce] = [{ pc: 0 }, code.routine.unit.generation === 1];
    const isPast = (frame: Frame): boolean => {
      const beyond = sizeOf(numeric(read(frame) ?? 0)) - sizeOf(frame.locals[limitSlot] as number | Real);
      return sizeOf(frame.locals[stepSlot] as number | Real) < 0 ? beyond < 0 : beyond > 0;
    };
    compileAll(code, [from, to, step ?? ONE]);
    code.emit((machine, frame) => {
      frame.locals[stepSlot] = numeric(machine.pop());
      frame.locals[limitSlot] = numeric(machine.pop());
      write(frame, numeric(machine.pop()));
      if (!runsOnce && isPast(frame)) frame.pc = after.pc;
    });
    const start = code.pc;
    const repeat = (): void =>
      code.emit((machine, frame) => {
        write(frame, add(read(frame) as Value, frame.locals[stepSlot] ?? notStarted(), true));
        if (isPast(frame)) return;
        frame.pc = start;
        machine.breatheIfDue();
      });
    this.pushFor({ kind: 'FOR', line, counter: counter.name, start, after, repeat });
  }

  forEach({ counter, container, line }: Of<'for each'>): void {
    const { code } = this;
    const [walk, after] = [code.hiddenSlot(), { pc: 0 }];
    compileExpression(code, container);
    code.emit((machine, frame) => {
      frame.locals[walk] = new Walk(machine.pop());
      machine.checkMemory();
    });
    const start = code.pc;
    code.emit((machine, frame) => {
      const walking = (frame.locals[walk] ?? notStarted()) as Walk;
      const item = walking.next();
      if (walking.endless) machine.answer(walking.endless.awaitNext(), machine.stack.length);
      else if (item === undefined) frame.pc = after.pc;
      else machine.stack.push(item);
    });
    compileWrite(code, counter);
    this.pushFor({
      kind: 'FOR',
      line,
      counter: counter.name,
      start,
      after,
      walk,
      repeat: () => code.jump({ pc: start }),
    });
  }

  next(counter: Name | undefined): void {
    const { code, open } = this;
    const isIts = (block: Choice | Loop): block is Loop =>
      block.kind === 'FOR' && (!counter || block.counter === counter.name);
    const loop = open.findLast(isIts);
    const inner = loop ? open.slice(open.indexOf(loop) + 1) : [];
    const message = counter
      ? `no open FOR counts ${quote(counter.spelt)}.`
      : 'this ends a FOR, and none is open.';
    if (loop && inner.every(({ kind }) => kind === 'FOR' && code.isClassic)) {
      while (open.at(-1) !== loop) this.abandon();
      this.close(loop);
    } else if (code.isClassic) {
      // It stands in an IF, or after the loop's first NEXT. It goes round again, and closes nothing.
      const repeated = loop ?? this.lastLoops.get(counter?.name);
      if (repeated) repeated.repeat();
      else code.failHere('next-without-for', message);
    } else throw inner[0] ? this.unclosed(inner[0]) : code.fault('next-without-for', message);
  }

  exit(kind: Loop['kind']): void {
    const loop = this.open.findLast((block) => block.kind === kind);
    if (!loop) throw this.code.fault('syntax-error', `EXIT ${kind} is outside any ${kind} loop.`);
    const left = this.walks.filter(({ start }) => start > (loop as Loop).start);
    if (left.length)
      this.code.emit((_, { locals }) => left.forEach(({ walk }) => (locals[walk] = undefined)));
    this.code.jump(loop.after);
  }

  /** At the end of the routine. */
  finish(): void {
    while (this.mayAbandon) this.abandon();
    const top = this.open.at(-1);
    if (top) throw this.unclosed(top);
  }

  /** In the first generation a FOR needs no NEXT after it: one may stand in a one-line IF. */
  private get mayAbandon(): boolean {
    return this.code.routine.unit.generation === 1 && this.open.at(-1)?.kind === 'FOR';
  }

  private abandon(): void {
    (this.open.pop() as Loop).after.pc = this.code.pc;
  }

  private unless(condition: Expression): Landing {
    const { code } = this;
    const [landing, { isClassic }] = [{ pc: 0 }, code];
    compileExpression(code, condition);
    code.emit((machine, frame) => {
      if (!isTrue(machine.pop(), isClassic)) frame.pc = landing.pc;
    });
    return landing;
  }

  private push(block: Choice | Loop): void {
    if (this.open.push(block) > SCRIPT_LIMITS.nesting)
      throw this.code.fault(
        'syntax-error',
        `blocks are nested more than ${SCRIPT_LIMITS.nesting} deep, which is the limit.`,
      );
  }

  private pushFor(loop: Loop): void {
    if (this.mayAbandon && (this.open.at(-1) as Loop).counter === loop.counter) this.abandon();
    this.push(loop);
    this.lastLoops.set(loop.counter, loop).set(undefined, loop);
  }

  private close(loop: Loop): void {
    const { walk, after } = loop;
    this.open.pop();
    loop.repeat();
    after.pc = this.code.pc;
    if (walk !== undefined) this.code.emit((_, { locals }) => (locals[walk] = undefined));
  }

  private innermost(kind: keyof typeof CLOSERS, closer: string): Choice | Loop {
    while (this.mayAbandon) this.abandon();
    const top = this.open.at(-1);
    if (top?.kind === kind) return top;
    if (top && this.open.some((block) => block.kind === kind)) throw this.unclosed(top);
    throw this.code.fault('syntax-error', `this ${closer} has no ${kind} before it.`);
  }

  private unclosed({ kind, line }: Choice | Loop): Error {
    return this.code.fault('syntax-error', `this ${kind} is never closed. Add ${CLOSERS[kind]}.`, line);
  }
}

function notStarted(): never {
  return fail(
    'next-without-for',
    'the end of a loop was reached, and its FOR never ran. Look for a GOTO into the loop.',
  );
}
