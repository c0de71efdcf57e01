import type { Place } from '../../problem';
import type { Generation } from '../language/dialect';
import type { ScriptError } from '../values/errors';
import { ScriptObject, type MaybeValue, type Value } from '../values/values';
import type { Keys } from './containers';
import type { Machine } from './machine';
import type { Answer } from './native';

/** One instruction. It works on the machine's stack, and may move the frame's `pc`. */
export type Step = (machine: Machine, frame: Frame) => void;

/** Where a statement's steps begin. */
export interface Mark {
  pc: number;
  line: number;
  number: number | undefined;
  /** Where they end. */
  after?: number;
}

export interface Source {
  file: string;
  text: string;
}

/** A script with its libraries. `Run` loads another, which shares nothing with it. */
export class Unit extends ScriptObject {
  readonly className = 'Script';
  readonly functions = new Map<string, Routine>();
  readonly data: Value[] = [];
  nextDatum = 0;
  /** The suffix that DEFINT and its kin have given each first letter. */
  readonly suffixes = new Map<string, string>();
  hasCalledMain = false;
  /** What its code counts for against the limit on memory. The card's own script is free. */
  weight = 0;

  constructor(
    readonly generation: Generation,
    readonly shared: Keys,
  ) {
    super();
  }

  get isClassic(): boolean {
    return this.generation < 3;
  }

  override get bytes(): number {
    return this.weight;
  }

  override references(): readonly MaybeValue[] {
    return [this.shared];
  }
}

export const STEP_BYTES = 160;

/** A compiled function, the top level of a script, or what Eval was given. */
export class Routine extends ScriptObject {
  readonly className = 'Function';
  readonly steps: Step[] = [];
  readonly marks: Mark[] = [];
  least = 0;
  most = 0;
  /** How many Evals, or prompts, it was made inside. */
  evalDepth = 0;
  private wrapper: this | undefined;

  constructor(
    readonly name: string,
    readonly source: Source,
    readonly unit: Unit,
    /** Each variable's place among a frame's locals. Names that no script can write are the compiler's own. */
    readonly slots = new Map<string, number>(),
  ) {
    super();
  }

  /** It is the same function in all but the name of its class. */
  override get held(): this {
    const differences = { className: { value: 'roFunction' }, original: { value: this } };
    return (this.wrapper ??= Object.create(this, differences) as this);
  }

  /** Made while the script ran, so it counts against the limit on memory. */
  get isEvaluated(): boolean {
    return this.evalDepth > 0;
  }

  override get bytes(): number {
    return this.isEvaluated ? this.steps.length * STEP_BYTES + this.source.text.length : 0;
  }

  override references(): readonly MaybeValue[] {
    return [this.unit];
  }

  /** The place in `marks` of the statement that a step belongs to. */
  markAt(pc: number): number {
    let [low, high] = [0, this.marks.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.marks[middle]?.pc ?? 0) <= pc) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  placeAt(pc: number): Place {
    return { file: this.source.file, line: this.marks[this.markAt(pc)]?.line ?? null };
  }
}

/** How the script that a `Boundary` holds came to its end. */
export type Outcome = { value: MaybeValue } | { error: ScriptError };

/** One call that has not returned. */
export class Frame {
  pc = 0;
  readonly steps: Step[];
  /** Where each GOSUB goes back to. */
  gosubs: number[] | undefined;
  /** Where ON ERROR GOTO leads, and the statement that failed while it is being handled. */
  handler: { pc: number; failed?: number } | undefined;
  /** A call that is waiting for its result, with the height that the stack then goes back to. */
  pending: { answer: Answer; height: number } | undefined;
  /** Set on a frame that neither an error nor END gets past. Gives its caller's result, if it has a caller. */
  boundary: ((outcome: Outcome) => MaybeValue) | undefined;

  constructor(
    readonly routine: Routine,
    readonly locals: MaybeValue[],
    /** What `m` is. */
    readonly self: Value,
    /** The height of the stack when it began. */
    readonly height: number,
  ) {
    this.steps = routine.steps;
  }

  /** Of the statement that is being run. */
  get place(): Place {
    return this.routine.placeAt(Math.max(0, this.pc - 1));
  }
}
