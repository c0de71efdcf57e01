import { describePlace, describeProblem, quote, wholeFile } from '../../problem';
import { compileWithin } from '../compiler/load-program';
import { Container } from '../machine/containers';
import type { Frame } from '../machine/routine';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import type { ScriptError } from '../values/errors';
import { printed } from '../values/strings';
import { typeOf, unboxed, type Value } from '../values/values';
import type { Stop } from './session';

const LINES_AROUND = 5;
const MOST_FRAMES_SHOWN = 50;
const TYPED = 'what you typed';

interface Command {
  /** With its short form. */
  names: string[];
  help: string;
  /** Gives the lines to show, or how the script goes on. */
  run(prompt: Debugger): string[] | Promise<Stop>;
}

export const DEBUGGER_COMMANDS: Command[] = [
  {
    names: ['cont', 'c'],
    help: 'Goes on. After an error, it goes on with the next statement.',
    run: (prompt) => prompt.resume(false),
  },
  { names: ['step', 's'], help: 'Runs one statement.', run: (prompt) => prompt.resume(true) },
  { names: ['bt'], help: 'Lists the calls that have not returned.', run: (prompt) => prompt.backtrace() },
  { names: ['var'], help: "Lists the function's variables.", run: (prompt) => prompt.variables() },
  {
    names: ['list'],
    help: 'Shows the lines around this one.',
    run: (prompt) => prompt.listing(prompt.lineOf('current'), LINES_AROUND),
  },
  {
    names: ['last'],
    help: 'Shows the line that ran last.',
    run: (prompt) => prompt.listing(prompt.lineOf('last')),
  },
  {
    names: ['next'],
    help: 'Shows the line that runs next.',
    run: (prompt) => prompt.listing(prompt.lineOf('next')),
  },
  { names: ['up'], help: 'Looks at the function that called this one.', run: (prompt) => prompt.move(-1) },
  { names: ['down'], help: 'Looks at the function that this one called.', run: (prompt) => prompt.move(1) },
  { names: ['classes'], help: 'Lists what CreateObject can make.', run: (prompt) => prompt.classes() },
  {
    names: ['help'],
    help: 'Lists these commands.',
    run: () => [
      ...DEBUGGER_COMMANDS.map(({ names, help }) => `${names.join(', ').padEnd(10)}${help}`),
      'Anything else is run as a statement. ? prints.',
    ],
  },
  {
    names: ['exit'],
    help: 'Ends the script, and goes back to the shell.',
    run: () => Promise.resolve({ why: 'end' }),
  },
];

function describeValue(value: Value): string {
  const plain = unboxed(value);
  if (typeof plain === 'string') return quote(textOf(plain.slice(0, 500)));
  return plain instanceof Container ? `of ${plain.count}` : printed(plain, false).trim().replace(/^<.*/, '');
}

/** The `BrightScript>` prompt. */
export class Debugger {
  /** Of the frame that is being looked at. */
  private depth = 0;
  private hasFailed = false;

  constructor(
    private readonly runtime: ScriptRuntime,
    private readonly drive: (isStepping: boolean) => Promise<Stop>,
  ) {}

  private get frames(): Frame[] {
    return this.runtime.machine.frames;
  }

  private get frame(): Frame {
    return this.frames[this.depth] as Frame;
  }

  /** Takes commands until one of them sets the script going. Gives why it then stopped. */
  async takeCommands(stop: Stop, nextCommand: () => Promise<string>): Promise<Stop> {
    const { system, launch } = this.runtime;
    this.depth = this.frames.length - 1;
    this.hasFailed = stop.why === 'error';
    let lines = launch.source ? this.whereabouts() : [];
    for (;;) {
      system.say(lines);
      system.setState({ is: 'stopped', by: this.hasFailed ? 'fault' : 'operator' });
      const line = (await nextCommand()).trim();
      const command = DEBUGGER_COMMANDS.find(({ names }) => names.includes(line.toLowerCase()));
      const outcome = await (command ? command.run(this) : this.evaluate(line));
      if (!Array.isArray(outcome)) return outcome;
      lines = outcome;
    }
  }

  resume(isStepping: boolean): Promise<Stop> {
    const { machine, system } = this.runtime;
    const { frame } = machine;
    if (this.hasFailed) {
      frame.pc = this.pcAfterFailure(frame);
      machine.stack.length = frame.height;
    }
    if (!isStepping) system.setState({ is: 'running' });
    return this.drive(isStepping);
  }

  backtrace(): string[] {
    const lines = this.frames.map((_, depth) => this.describeFrame(depth)).reverse();
    const more = lines.length - MOST_FRAMES_SHOWN;
    return more > 0 ? [...lines.slice(0, MOST_FRAMES_SHOWN), `and ${more} more`] : lines;
  }

  variables(): string[] {
    const { routine, locals, self } = this.frame;
    const named = [...routine.slots]
      .filter(([name]) => !name.startsWith(' '))
      .map(([name, slot]) => [name, locals[slot]] as const);
    return [['m', self] as const, ...named].flatMap(([name, value]) =>
      value === undefined
        ? []
        : `${name.padEnd(15)} ${typeOf(value, routine.unit.isClassic)} ${describeValue(value)}`.trimEnd(),
    );
  }

  /** `current` is the statement that failed or is waiting, and otherwise the next. */
  lineOf(which: 'last' | 'current' | 'next', depth = this.depth): number {
    const frame = this.frames[depth] as Frame;
    const { routine, pc, pending } = frame;
    const isTop = depth === this.frames.length - 1;
    const isBetween = isTop && !this.hasFailed && !pending;
    if (which === 'last' && isBetween) return this.runtime.machine.steppedFrom?.line ?? frame.place.line ?? 1;
    const at = isBetween ? pc : which === 'next' ? this.pcAfterFailure(frame) : pc - 1;
    return routine.placeAt(Math.max(0, at)).line ?? 1;
  }

  listing(line: number, around = 0): string[] {
    const first = Math.max(1, line - around);
    const lines = this.frame.routine.source.text.split(/\r\n?|\n/).slice(first - 1, line + around);
    return lines.map(
      (text, at) =>
        `${String(first + at).padStart(4, '0')}:${first + at === line ? '*' : ' '} ${textOf(text.slice(0, 500))}`,
    );
  }

  move(by: number): string[] {
    if (!this.frames[this.depth + by]) return [`There is no call ${by < 0 ? 'above' : 'below'} this one.`];
    this.depth += by;
    return this.whereabouts();
  }

  classes(): string[] {
    return [...new Set(this.runtime.library.classes.values())]
      .flatMap(({ name, create }) => (create ? name : []))
      .sort();
  }

  private pcAfterFailure({ routine, pc }: Frame): number {
    const at = routine.markAt(pc - 1);
    return routine.marks[at]?.after ?? routine.marks[at + 1]?.pc ?? routine.steps.length - 1;
  }

  private whereabouts(): string[] {
    return [this.describeFrame(this.depth), ...this.listing(this.lineOf('current'))];
  }

  private describeFrame(depth: number): string {
    const { routine } = this.frames[depth] as Frame;
    return `#${depth} ${routine.name}, at ${describePlace({ file: routine.source.file, line: this.lineOf('current', depth) })}`;
  }

  private async evaluate(line: string): Promise<string[] | Stop> {
    const { machine, library, encoding } = this.runtime;
    const { frame } = this;
    const { routine, errors } = compileWithin(
      frame.routine,
      { file: TYPED, text: encoding.stringOf(line) },
      library.builtins,
    );
    const describe = (error: ScriptError): string => {
      const problem = error.toProblem(wholeFile(TYPED));
      return problem.file === TYPED ? `error: ${problem.message}` : describeProblem(problem);
    };
    const lines = errors.map(describe);
    if (lines.length) return lines;
    const depth = this.frames.length;
    machine.pushFrame(routine, frame.locals, frame.self).boundary = (outcome) => {
      if ('error' in outcome) lines.push(describe(outcome.error));
      return undefined;
    };
    const stop = await this.drive(false);
    if (stop.why === 'end') return stop;
    if (stop.why !== 'done') machine.unwindTo(depth, stop.why === 'error' ? stop : { value: undefined });
    return lines;
  }
}
