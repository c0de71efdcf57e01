import { closest, didYouMean, MOST_SUGGESTIONS } from '../../card/suggest';
import { quote } from '../../problem';
import type { Call, Expression, Name, Of, Target } from '../language/syntax';
import {
  attributeOf,
  callMethod,
  callValue,
  getItem,
  isMarkup,
  notAnObject,
  setItem,
} from '../machine/access';
import { Keys, List } from '../machine/containers';
import { checkArgumentCount } from '../machine/machine';
import { Routine } from '../machine/routine';
import { fail } from '../values/errors';
import { OPERATORS, UNARY_OPERATORS, type BinaryOperator } from '../values/operators';
import { failureOf, ScriptObject, typeOf, unboxed, type Value } from '../values/values';
import type { Emitter, Landing } from './emitter';
import { compileClassicArray, compileRead, compileWrite, readerOf } from './variables';

// Each expression's steps leave its value on the stack.

export function compileAll(code: Emitter, expressions: Expression[]): void {
  for (const expression of expressions) compileExpression(code, expression);
}

function compileChain(code: Emitter, { first, rest }: Of<'chain', Expression>): void {
  const { isClassic, generation } = code.routine.unit;
  compileExpression(code, first);
  for (const [name, operand] of rest) {
    const isLogical = name === 'and' || name === 'or';
    const after: Landing = { pc: 0 };
    if (isLogical && !isClassic) {
      const decisive = name === 'or';
      code.emit(({ stack }, frame) => {
        if (unboxed(stack[stack.length - 1] as Value) !== decisive) return;
        stack[stack.length - 1] = decisive;
        frame.pc = after.pc;
      });
    }
    const operate = OPERATORS.get(isLogical && generation === 1 ? `bitwise ${name}` : name) as BinaryOperator;
    // Most right sides are a number, which then needs no step of its own.
    const number = operand.is === 'constant' && typeof operand.value === 'number' ? operand.value : undefined;
    if (number === undefined) compileExpression(code, operand);
    code.emit((machine) => {
      const { stack } = machine;
      const right = number ?? (stack.pop() as Value);
      const top = stack.length - 1;
      const result = (stack[top] = operate(stack[top] as Value, right, isClassic));
      if (typeof result === 'string') machine.checkMemory();
    });
    after.pc = code.pc;
  }
}

function compileMember(code: Emitter, member: Of<'member', Expression>): void {
  const { isClassic } = code;
  const isInterface = /^if[a-z]/.test(member.name);
  compileExpression(code, member.object);
  code.emit((machine) => {
    const object = machine.pop();
    if (object instanceof Keys) {
      machine.stack.push(
        object.member(member.name) ??
          (member.name === 'ifassociativearray' || member.name === 'ifenum' ? object : failureOf(isClassic)),
      );
      return;
    }
    if (isMarkup(object) && !/^if(xml|list|enum|array)/.test(member.name)) {
      machine.stack.push(object.childrenNamed(member.name));
      machine.checkMemory();
      return;
    }
    if (!(object instanceof ScriptObject) && !isInterface) notAnObject(object, member, isClassic);
    machine.stack.push(object);
    if (!isInterface) callMethod(machine, member, 0, isClassic);
  });
}

/** Gives false if the name is none that the compiler knows, so the call is of a variable. */
function compileNamedCall(code: Emitter, callee: Name, args: Expression[]): boolean {
  const { isClassic, compilation } = code;
  const { functions } = code.routine.unit;
  const { length } = args;
  const routine = functions.get(callee.name);
  const builtin = compilation.builtins.get(isClassic ? callee.name.replace(/\$$/, '') : callee.name);
  const [only] = args;
  if (isClassic && length && code.isArray(callee)) {
    compileClassicArray(code, callee, length);
    compileAll(code, args);
    code.emit((machine) => callValue(machine, length, true));
  } else if (routine) {
    compileAll(code, args);
    code.emit((machine) => machine.call(routine, machine.take(length), routine.unit.shared));
  } else if (callee.name === 'type' && length === 1 && only?.is === 'name') {
    const read = readerOf(code, only);
    code.emit(({ stack }, frame) => stack.push(typeOf(read(frame), isClassic)));
  } else if (builtin) {
    compileAll(code, args);
    code.emit((machine) => {
      checkArgumentCount(callee.spelt, builtin, length);
      machine.callNative(builtin, machine.context, length);
    });
  } else if (code.isVariable(callee)) return false;
  else {
    const known = (): string[] => [
      ...[...functions.values()].map(({ name }) => name),
      ...[...compilation.builtins.values()].flatMap(({ names }) => names),
    ];
    const suggestion =
      compilation.flaws.length < MOST_SUGGESTIONS ? closest(callee.spelt, known()) : undefined;
    code.failHere(
      'no-such-function',
      `there is no function ${quote(callee.spelt)}. ${didYouMean(suggestion, 'Define it, or mend the name.')}`,
    );
  }
  return true;
}

function compileCall(code: Emitter, call: Call): void {
  const { callee, args } = call;
  const { isClassic } = code;
  const { length } = args;
  code.compilation.watch?.call(call, code.routine, code.line);
  if (callee.is === 'name' && compileNamedCall(code, callee, args)) return;
  compileAll(code, [callee.is === 'member' ? callee.object : callee, ...args]);
  if (callee.is === 'member') code.emit((machine) => callMethod(machine, callee, length, isClassic));
  else code.emit((machine) => callValue(machine, length, isClassic));
}

function compileLiteral(code: Emitter, values: Expression[], make: (values: Value[]) => Value): void {
  const { length } = values;
  compileAll(code, values);
  code.emit((machine) => {
    machine.stack.push(make(machine.take(length)));
    machine.checkMemory();
  });
}

export function compileExpression(code: Emitter, expression: Expression): void {
  const { isClassic } = code;
  switch (expression.is) {
    case 'constant': {
      const value = expression.value ?? failureOf(isClassic);
      if (typeof value === 'string') code.compilation.watch?.string(value);
      code.emit(({ stack }) => stack.push(value));
      break;
    }
    case 'name':
      compileRead(code, expression);
      break;
    case 'unary': {
      const operate = UNARY_OPERATORS.get(expression.operator);
      compileExpression(code, expression.operand);
      code.emit((machine) => machine.stack.push(operate?.(machine.pop(), isClassic) ?? null));
      break;
    }
    case 'chain':
      compileChain(code, expression);
      break;
    case 'member':
      compileMember(code, expression);
      break;
    case 'attribute':
      compileExpression(code, expression.object);
      code.emit((machine) =>
        machine.stack.push(attributeOf(machine.pop(), expression) ?? failureOf(isClassic)),
      );
      break;
    case 'index': {
      const { length } = expression.indexes;
      compileAll(code, [expression.object, ...expression.indexes]);
      code.emit((machine) => {
        const indexes = machine.take(length);
        machine.stack.push(getItem(machine.pop(), indexes, isClassic));
      });
      break;
    }
    case 'call':
      compileCall(code, expression);
      break;
    case 'array':
      compileLiteral(code, expression.items, (items) => new List('roArray', items));
      break;
    case 'keys': {
      const names = expression.entries.map(([key]) => key);
      compileLiteral(
        code,
        expression.entries.map(([, value]) => value),
        (values) => {
          const keys = new Keys();
          names.forEach((name, at) => keys.setMember(name, values[at] ?? null));
          return keys;
        },
      );
      break;
    }
    case 'function': {
      const { source, unit, evalDepth } = code.routine;
      const routine = Object.assign(new Routine(expression.routine.spelt, source, unit), { evalDepth });
      code.compilation.compile(expression.routine, routine);
      code.emit(({ stack }) => stack.push(routine));
    }
  }
}

/** `compileValue` writes the steps that give what is to be stored. */
export function compileAssignment(code: Emitter, target: Target, compileValue: () => void): void {
  const { isClassic } = code;
  if (target.is === 'name') {
    compileValue();
    compileWrite(code, target);
  } else if (target.is === 'member') {
    compileExpression(code, target.object);
    compileValue();
    code.emit((machine) => {
      const value = machine.pop();
      const object = machine.pop();
      if (object instanceof Keys) object.setMember(target.name, value);
      else if (!(object instanceof ScriptObject)) notAnObject(object, target, isClassic);
      else
        fail(
          'no-such-method',
          `${object.className} has no key ${quote(target.spelt)} to set. Only an associative array has keys.`,
        );
      machine.checkMemory();
    });
  } else {
    const [container, indexes] =
      target.is === 'index' ? [target.object, target.indexes] : [target.callee, target.args];
    const { length } = indexes;
    if (container.is === 'name' && isClassic && code.isArray(container))
      compileClassicArray(code, container, length);
    else compileExpression(code, container);
    compileAll(code, indexes);
    compileValue();
    code.emit((machine) => {
      const value = machine.pop();
      const places = machine.take(length);
      setItem(machine.pop(), places, value, isClassic);
      machine.checkMemory();
    });
  }
}
