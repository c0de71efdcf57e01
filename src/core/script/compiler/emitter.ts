import { SCRIPT_LIMITS } from '../../limits';
import type { Call, Name, RoutineSyntax } from '../language/syntax';
import type { Native } from '../machine/native';
import { STEP_BYTES, type Routine, type Step } from '../machine/routine';
import { ScriptError, type ErrorKind } from '../values/errors';
import { allocation } from '../values/values';

/** A place among the steps, which may be jumped to before it is known. */
export interface Landing {
  pc: number;
}

/** What compiling one script needs, and what it finds. */
export interface Compilation {
  builtins: ReadonlyMap<string, Native<never>>;
  /** With any of these, the script cannot run. */
  errors: ScriptError[];
  /** Faults that are errors only if they are reached. */
  flaws: ScriptError[];
  /** For `check`, which looks for names of classes and files. */
  watch?: {
    call(call: Call, routine: Routine, line: number): void;
    string(value: string): void;
  };
  compile(syntax: RoutineSyntax, routine: Routine): void;
}

/** The steps of one routine, as they are being written. */
export class Emitter {
  line: number;
  private hiddenSlots = 0;

  constructor(
    readonly routine: Routine,
    readonly syntax: RoutineSyntax,
    readonly compilation: Compilation,
  ) {
    this.line = syntax.line;
  }

  get isClassic(): boolean {
    return this.routine.unit.isClassic;
  }

  get pc(): number {
    return this.routine.steps.length;
  }

  emit(step: Step): void {
    this.routine.steps.push(step);
    allocation.bytes += STEP_BYTES;
  }

  /** The steps that follow belong to a new statement. */
  mark(line: number, number?: number): void {
    const { marks } = this.routine;
    if (marks.at(-1)?.pc === this.pc) marks.pop();
    marks.push({ pc: this.pc, line, number });
    this.line = line;
  }

  jump(landing: Landing): void {
    this.emit((machine, frame) => {
      frame.pc = landing.pc;
      machine.breatheIfDue();
    });
  }

  /** With the suffix that DEFINT and its kin give it. */
  fullName({ name }: Name): string {
    if (name === 'm' || /[$%!#]$/.test(name)) return name;
    return name + (this.routine.unit.suffixes.get(name.charAt(0)) ?? '');
  }

  /** Eval and the prompt also see the variables that their function has. */
  isVariable(name: Name): boolean {
    return (
      this.syntax.variables.has(name.name) ||
      (this.routine.isEvaluated && this.routine.slots.has(this.fullName(name)))
    );
  }

  /** A classic array has a slot apart from the plain variable of the same name. */
  isArray(name: Name): boolean {
    return this.syntax.arrays.has(name.name) || this.routine.slots.has(`${this.fullName(name)}()`);
  }

  slotOf(fullName: string): number {
    const { slots } = this.routine;
    const slot = slots.get(fullName) ?? slots.size;
    if (slot >= SCRIPT_LIMITS.variables)
      throw this.fault(
        'out-of-memory',
        `the limit for the variables of a function is ${SCRIPT_LIMITS.variables.toLocaleString('en')}.`,
      );
    slots.set(fullName, slot);
    return slot;
  }

  /** For a loop's own state, which is kept off the stack so that GOTO can leave the loop for nothing. */
  hiddenSlot(): number {
    return this.slotOf(` ${this.routine.evalDepth} ${this.hiddenSlots++}`);
  }

  fault(kind: ErrorKind, message: string, line = this.line): ScriptError {
    return new ScriptError(kind, message, { file: this.routine.source.file, line });
  }

  /** `check` tells of it, and the script stops only if it gets here. */
  failHere(kind: ErrorKind, message: string): void {
    this.compilation.flaws.push(this.fault(kind, message));
    this.emit(() => {
      throw new ScriptError(kind, message);
    });
  }
}
