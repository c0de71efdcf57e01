import { SCRIPT_LIMITS } from '../../limits';
import { causeOf, type Place } from '../../problem';
import { fail, ScriptError } from '../values/errors';
import { reserveString } from '../values/strings';
import { allocation, failureOf, integer, type MaybeValue, type Value } from '../values/values';
import { Heap } from './heap';
import { Rest, Takeover, type Answer, type Native, type Result } from './native';
import type { Printer } from './printer';
import { Frame, type Outcome, type Routine, type Step } from './routine';

/** Why `run` came back. After `breath`, `call` and `step` it can simply be run again. */
export type Halt =
  { why: 'breath' | 'call' | 'step' | 'done' | 'end' } | { why: 'error'; error: ScriptError };

/** What the language needs of the objects and functions around it. */
export interface Surroundings {
  readonly console: Printer;
  methodOf(className: string, name: string): Native<never> | undefined;
  methodNames(className: string): string[];
  tellIgnored(className: string, method: string): void;
  reseed(): void;
}

const STEPS_A_BREATH = 200_000;
const BYTES_A_STEP = 256;
const FRAME_BYTES = 96;

export function checkArgumentCount(
  name: string,
  { least, most }: { least: number; most: number },
  given: number,
  isMethod = false,
): void {
  if (given >= least && given <= most) return;
  const wanted =
    least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const message = `${name} takes ${wanted} argument${wanted === '1' ? '' : 's'}, not ${given}.`;
  fail(isMethod ? 'wrong-method-arguments' : 'wrong-argument-count', message);
}

/** Runs steps. Its calls are its own frames, not JavaScript's, so it can stop anywhere and go on later. */
export class Machine {
  readonly stack: Value[] = [];
  readonly frames: Frame[] = [];
  readonly heap = new Heap(() => [
    this.stack,
    ...this.frames.flatMap((frame) => [frame.locals, [frame.self, frame.routine]]),
  ]);
  /** How much work it has done. What costs more than a step adds to it. */
  steps = 0;
  /** What ERR and ERL give. */
  lastError = { number: 0, line: 0 };
  /** What POS gives the column of. */
  printer: Printer;
  halt: Halt | undefined;
  /** The statement that the last single step ran. */
  steppedFrom: Place | undefined;
  private breathAt = STEPS_A_BREATH;
  private allocatedAtBreath = allocation.bytes;

  constructor(
    readonly surroundings: Surroundings,
    /** The `self` of every global function. */
    readonly context: unknown,
  ) {
    this.printer = surroundings.console;
  }

  get frame(): Frame {
    return this.frames[this.frames.length - 1] as Frame;
  }

  pop(): Value {
    return this.stack.pop() as Value;
  }

  /** The top `count` values, in the order in which they were pushed. */
  take(count: number): Value[] {
    return count ? this.stack.splice(-count) : [];
  }

  /** `isStepping`: only as far as the next statement. */
  run(isStepping = false): Halt {
    this.halt = undefined;
    if (!this.frame.routine.isEvaluated)
      this.steppedFrom = isStepping ? this.frame.routine.placeAt(this.frame.pc) : undefined;
    return (
      this.guarded(() => {
        const { frames } = this;
        while (this.halt === undefined) {
          const frame = frames[frames.length - 1] as Frame;
          this.steps++;
          (frame.steps[frame.pc++] as Step)(this, frame);
          if (isStepping && this.isAtStatement) this.halt ??= { why: 'step' };
        }
      }) ?? { why: 'breath' }
    );
  }

  get isAtStatement(): boolean {
    const frame = this.frames.at(-1);
    return !!frame && !frame.pending && frame.routine.marks[frame.routine.markAt(frame.pc)]?.pc === frame.pc;
  }

  /** For jumps and calls, without which no script runs long. */
  breatheIfDue(): void {
    if (
      this.steps < this.breathAt &&
      allocation.bytes - this.allocatedAtBreath < STEPS_A_BREATH * BYTES_A_STEP
    )
      return;
    this.steps += Math.floor((allocation.bytes - this.allocatedAtBreath) / BYTES_A_STEP);
    [this.breathAt, this.allocatedAtBreath] = [this.steps + STEPS_A_BREATH, allocation.bytes];
    this.halt ??= { why: 'breath' };
  }

  /** For each step that may have taken memory. */
  checkMemory(): void {
    if (allocation.bytes > this.heap.measureAt) this.heap.measure();
  }

  checkDepth(depth: number): void {
    if (depth >= SCRIPT_LIMITS.callDepth)
      fail(
        'stack-overflow',
        `calls are nested ${SCRIPT_LIMITS.callDepth.toLocaleString('en')} deep, which is the limit. Look for a function that calls itself for ever, or a GOSUB with no RETURN.`,
      );
  }

  enter(routine: Routine, locals: MaybeValue[], self: Value): Frame {
    this.checkDepth(this.frames.length);
    allocation.bytes += FRAME_BYTES + routine.slots.size * 8;
    this.checkMemory();
    return this.pushFrame(routine, locals, self);
  }

  /** As `enter`, past any limit: the prompt must work in a script that has reached one. */
  pushFrame(routine: Routine, locals: MaybeValue[], self: Value): Frame {
    const frame = new Frame(routine, locals, self, this.stack.length);
    this.frames.push(frame);
    return frame;
  }

  call({ original: routine }: Routine, args: Value[], self: Value): void {
    checkArgumentCount(routine.name, routine, args.length);
    if (routine === routine.unit.functions.get('main')) routine.unit.hasCalledMain = true;
    this.enter(routine, args, self);
    this.breatheIfDue();
  }

  /** Its `count` arguments, and `under` more values, stay on the stack until it answers, which keeps them alive. */
  callNative(native: Native<never>, self: unknown, count: number, under = 0): void {
    const height = this.stack.length - count;
    this.answer(native.call(self as never, this.stack.slice(height)), height - under);
  }

  answer(answer: Answer, height: number): void {
    if (answer instanceof Promise || answer instanceof Rest) {
      this.frame.pending = { answer, height };
      this.halt = { why: 'call' };
      return;
    }
    while (this.stack.length > height) this.stack.pop();
    if (answer instanceof Takeover) answer.begin();
    else this.pushResult(answer);
    this.checkMemory();
  }

  /** Ends the wait of the call that is pending. Gives why the script cannot go on, if so. */
  settle(read: () => Answer): Halt | undefined {
    const { frame } = this;
    const height = frame.pending?.height ?? this.stack.length;
    frame.pending = this.halt = undefined;
    return this.guarded(() => this.answer(read(), height));
  }

  /** Returns from the running function. */
  leave(value: MaybeValue): void {
    const frame = this.frame;
    if (frame.boundary) this.unwindTo(this.frames.length - 1, { value });
    else if (this.frames.length === 1) this.halt = { why: 'end' };
    else {
      this.frames.pop();
      this.pushResult(value ?? null);
    }
  }

  /** END. It gets past Eval and the prompt, but not past Run. */
  end(): void {
    const at = this.frames.findLastIndex(({ boundary, routine }) => boundary && !routine.isEvaluated);
    if (at > 0) this.unwindTo(at, { value: undefined });
    else this.halt = { why: 'end' };
  }

  /** Drops the frame at this depth, which is a boundary, and all above it. */
  unwindTo(depth: number, outcome: Outcome): void {
    const [frame] = this.frames.splice(depth) as [Frame];
    this.stack.length = frame.height;
    const result = frame.boundary?.(outcome);
    if (result === undefined) this.halt = { why: 'done' };
    else this.pushResult(result);
  }

  private pushResult(result: Result): void {
    if (typeof result === 'string') reserveString(result.length);
    if (typeof result === 'number') this.stack.push(integer(result));
    else if (result === null) this.stack.push(failureOf(this.frame.routine.unit.isClassic));
    else this.stack.push(result ?? true);
  }

  private guarded(work: () => void): Halt | undefined {
    try {
      work();
    } catch (thrown) {
      this.halt = undefined;
      this.recover(
        thrown instanceof ScriptError
          ? thrown
          : new ScriptError('bad-argument', `this cannot be done: ${causeOf(thrown)}.`),
      );
    }
    return this.halt;
  }

  /** Hands an error to the nearest ON ERROR GOTO, Eval or Run. With none, the frames stay for the debugger. */
  private recover(error: ScriptError): void {
    const { routine, pc } = this.frame;
    const mark = routine.marks[routine.markAt(pc - 1)];
    error.place ??= this.frame.place;
    // A script that could catch a lack of memory could go on taking more.
    const isCatchable = error.kind !== 'stop' && error.kind !== 'out-of-memory';
    const depth = this.frames.findLastIndex(
      ({ boundary, handler }) => boundary ?? (handler && handler.failed === undefined),
    );
    const frame = this.frames[depth];
    if (!frame || !isCatchable) this.halt = { why: 'error', error };
    else if (!frame.handler || frame.handler.failed !== undefined) this.unwindTo(depth, { error });
    else {
      this.lastError = { number: error.number, line: mark?.number ?? mark?.line ?? 0 };
      this.frames.length = depth + 1;
      this.stack.length = frame.height;
      frame.handler.failed = frame.routine.markAt(frame.pc - 1);
      frame.pc = frame.handler.pc;
    }
  }
}
