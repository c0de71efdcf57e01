import { quote } from '../../problem';
import type { Of, PrintItem, RoutineSyntax, Statement } from '../language/syntax';
import { converterTo, typeOfName } from '../machine/convert';
import { nestedArrays, sizesOf } from '../machine/dim';
import type { Machine } from '../machine/machine';
import { whole, wrongType } from '../machine/native';
import { Printing } from '../machine/printer';
import type { Routine, Step } from '../machine/routine';
import { fail, ScriptError } from '../values/errors';
import { printed } from '../values/strings';
import type { Value } from '../values/values';
import { Blocks } from './blocks';
import { Emitter, type Compilation } from './emitter';
import { compileAll, compileAssignment, compileExpression } from './expressions';
import { Jumps } from './jumps';
import { classicArray, compileWrite } from './variables';

const printingOf = ({ stack }: Machine): Printing => stack[stack.length - 1] as Printing;

function printItem(printing: Printing, is: PrintItem['is'], value: Value, isClassic: boolean): void {
  if (is === 'value') printing.value(value, isClassic);
  else if (is === 'tab') printing.tab(whole(value));
  else if (is === 'at') printing.printer.moveTo?.(whole(value));
  else if (!printing.redirect(value)) wrongType('a file, a serial port or a text field to print to', value);
}

function compilePrint(code: Emitter, { items, endsLine }: Of<'print'>): void {
  const { isClassic } = code;
  code.emit((machine) => machine.stack.push(new Printing((machine.printer = machine.surroundings.console))));
  for (const item of items) {
    if (item.is === 'zone') code.emit((machine) => printingOf(machine).zone());
    else {
      compileExpression(code, item.value);
      code.emit((machine) => {
        const value = machine.pop();
        printItem(printingOf(machine), item.is, value, isClassic);
        machine.printer = printingOf(machine).printer;
      });
    }
  }
  code.emit((machine) => {
    const { printer } = printingOf(machine);
    if (endsLine) printer.endLine();
    machine.answer(printer.finish?.(), machine.stack.length - 1);
  });
  code.emit(drop);
}

const drop: Step = ({ stack }) => stack.pop();

function compileDim(code: Emitter, { array, bounds }: Of<'dim'>): void {
  const [classic, write] = code.isClassic
    ? [classicArray(code, array)]
    : [undefined, code.slotOf(code.fullName(array))];
  compileAll(code, bounds);
  code.emit((machine, { locals }) => {
    const sizes = sizesOf(machine.take(bounds.length));
    if (classic && locals[classic.slot] !== undefined)
      fail('dimensioned-twice', `${quote(array.spelt)} has its size already. DIM it once, or CLEAR first.`);
    locals[classic?.slot ?? write ?? 0] = classic ? classic.make(sizes) : nestedArrays(sizes);
    machine.checkMemory();
  });
}

function compileRead(code: Emitter, { target }: Of<'read'>): void {
  const { unit } = code.routine;
  const named = target.is === 'call' ? target.callee : target;
  const wantsString = named.is === 'name' && code.fullName(named).endsWith('$');
  compileAssignment(code, target, () =>
    code.emit(({ stack }) => {
      const datum =
        unit.data[unit.nextDatum] ??
        fail('out-of-data', 'READ has used up all the DATA. Add more, or RESTORE.');
      unit.nextDatum++;
      stack.push(wantsString && typeof datum !== 'string' ? printed(datum, true).trim() : datum);
    }),
  );
}

function compileReturn(code: Emitter, { value }: Of<'return'>): void {
  const { syntax, routine, isClassic } = code;
  const convert = converterTo(syntax.returns, `the result of ${routine.name}`, isClassic);
  const needsGosub = isClassic && !syntax.spelt && !value;
  if (value) compileExpression(code, value);
  code.emit((machine, frame) => {
    const result = value && machine.pop();
    const back = frame.gosubs?.pop();
    if (back !== undefined && !value) frame.pc = back;
    else if (needsGosub)
      fail('return-without-gosub', 'RETURN was reached with no GOSUB. Put END before the subroutines.');
    else machine.leave(convert && result !== undefined ? convert(result) : result);
  });
}

function compileStatement(code: Emitter, blocks: Blocks, jumps: Jumps, statement: Statement): void {
  const { unit } = code.routine;
  code.line = statement.line;
  // The jump that ends the branch before it is no part of an ELSE.
  const nextBranch = statement.is === 'else' || statement.is === 'else if' ? blocks.else() : undefined;
  code.mark(statement.line, statement.number);
  switch (statement.is) {
    case 'assign':
      compileAssignment(code, statement.target, () => compileExpression(code, statement.value));
      break;
    case 'call':
      compileExpression(code, statement.call);
      code.emit(drop);
      break;
    case 'print':
      compilePrint(code, statement);
      break;
    case 'dim':
      compileDim(code, statement);
      break;
    case 'return':
      compileReturn(code, statement);
      break;
    case 'if':
      blocks.if(statement);
      break;
    case 'else if':
      nextBranch?.(statement.condition);
      break;
    case 'else':
      nextBranch?.();
      break;
    case 'end if':
      blocks.endIf();
      break;
    case 'while':
      blocks.while(statement);
      break;
    case 'end while':
      blocks.endWhile();
      break;
    case 'for':
      blocks.for(statement);
      break;
    case 'for each':
      blocks.forEach(statement);
      break;
    case 'next':
      blocks.next(statement.counter);
      break;
    case 'exit for':
      blocks.exit('FOR');
      break;
    case 'exit while':
      blocks.exit('WHILE');
      break;
    case 'label':
      jumps.label(statement);
      break;
    case 'goto':
    case 'gosub':
      code.emit(jumps[statement.is](statement.label));
      break;
    case 'on':
      code.emit(jumps.on(statement));
      break;
    case 'on error':
      code.emit(jumps.onError(statement.label));
      break;
    case 'resume':
      code.emit(jumps.resume(statement));
      break;
    case 'read':
      compileRead(code, statement);
      break;
    case 'restore':
      code.emit(() => (unit.nextDatum = 0));
      break;
    case 'define':
      for (const letter of statement.letters) unit.suffixes.set(letter, statement.suffix);
      break;
    case 'clear':
      code.emit((_, { locals }) => locals.fill(undefined));
      break;
    case 'random':
      code.emit(({ surroundings }) => surroundings.reseed());
      break;
    case 'end':
      code.emit((machine) => machine.end());
      break;
    case 'stop':
      code.emit(() => fail('stop', 'the script reached STOP.'));
      break;
  }
}

function compileParameters(code: Emitter): void {
  const { parameters } = code.syntax;
  code.routine.most = parameters.length;
  code.routine.least = parameters.findLastIndex(({ initial }) => !initial) + 1;
  parameters.forEach((parameter, at) => {
    if (code.slotOf(code.fullName(parameter)) !== at)
      throw code.fault('syntax-error', `two parameters are named ${quote(parameter.spelt)}.`);
  });
  parameters.forEach((parameter, slot) => {
    if (parameter.initial) {
      const given = { pc: 0 };
      code.emit((_, frame) => frame.locals[slot] === undefined || (frame.pc = given.pc));
      compileExpression(code, parameter.initial);
      compileWrite(code, parameter);
      given.pc = code.pc;
    }
    const type = parameter.type === 'dynamic' ? typeOfName(code.fullName(parameter)) : parameter.type;
    const convert = converterTo(type, `the parameter ${quote(parameter.spelt)}`, code.isClassic);
    if (convert) code.emit((_, { locals }) => (locals[slot] = convert(locals[slot] as Value)));
  });
}

/** Fills a routine with steps. `finish` writes those that run when its last statement is over. */
export function compileRoutine(
  syntax: RoutineSyntax,
  routine: Routine,
  compilation: Compilation,
  finish?: (code: Emitter) => void,
): void {
  const code = new Emitter(routine, syntax, compilation);
  const blocks = new Blocks(code);
  const jumps = new Jumps(code, blocks);
  try {
    code.mark(syntax.line);
    compileParameters(code);
    for (const statement of syntax.body) {
      compileStatement(code, blocks, jumps, statement);
      const mark = routine.marks.at(-1);
      if (mark) mark.after = code.pc;
    }
    blocks.finish();
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    compilation.errors.push(thrown);
  }
  if (finish) finish(code);
  else code.emit((machine) => machine.leave(undefined));
}
