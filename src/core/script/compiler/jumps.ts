import { closest, didYouMean, MOST_SUGGESTIONS } from '../../card/suggest';
import { quote } from '../../problem';
import type { Of, Statement } from '../language/syntax';
import { whole } from '../machine/native';
import type { Step } from '../machine/routine';
import { fail } from '../values/errors';
import type { Blocks } from './blocks';
import type { Emitter, Landing } from './emitter';
import { compileExpression } from './expressions';

/** Labels and line numbers, and the statements that go to them. */
export class Jumps {
  private readonly landings = new Map<string, Landing & { statement: Statement }>();

  constructor(
    private readonly code: Emitter,
    private readonly blocks: Blocks,
  ) {
    for (const statement of code.syntax.body) {
      if (statement.is !== 'label') continue;
      const first = this.landings.get(statement.label)?.statement;
      if (!first) this.landings.set(statement.label, { pc: 0, statement });
      else
        code.compilation.errors.push(
          code.fault(
            'syntax-error',
            `${describe(statement.label)} is on line ${first.line} already. Rename one of them.`,
            statement.line,
          ),
        );
    }
  }

  label({ label }: Of<'label'>): void {
    const landing = this.landings.get(label);
    if (landing) landing.pc = this.code.pc;
  }

  goto(label: string): Step {
    const [land, { walks }] = [this.landingOf(label), this.blocks];
    return (machine, frame) => {
      const pc = (frame.pc = land());
      for (const { start, after, walk } of walks)
        if (pc < start || pc > after.pc) frame.locals[walk] = undefined;
      machine.breatheIfDue();
    };
  }

  gosub(label: string): Step {
    const land = this.landingOf(label);
    return (machine, frame) => {
      const pc = land();
      machine.checkDepth((frame.gosubs ??= []).length + machine.frames.length);
      frame.gosubs.push(frame.pc);
      frame.pc = pc;
      machine.breatheIfDue();
    };
  }

  on({ choice, jump, labels }: Of<'on'>): Step {
    const steps = labels.map((label) => this[jump](label));
    compileExpression(this.code, choice);
    return (machine, frame) => steps[whole(machine.pop()) - 1]?.(machine, frame);
  }

  onError(label: string): Step {
    const land = label === '0' ? undefined : this.landingOf(label);
    return (_, frame) => (frame.handler = land && { pc: land() });
  }

  resume({ to }: Of<'resume'>): Step {
    const land = typeof to === 'object' ? this.landingOf(to.label) : undefined;
    return (machine, frame) => {
      const { handler, routine } = frame;
      if (handler?.failed === undefined)
        return fail('syntax-error', 'RESUME was reached with no error to resume from.');
      frame.pc =
        land?.() ??
        (to === 'next' ? routine.marks[handler.failed]?.after : undefined) ??
        routine.marks[handler.failed]?.pc ??
        0;
      handler.failed = undefined;
      machine.breatheIfDue();
    };
  }

  /** A missing label stops the script only if it is jumped to. */
  private landingOf(label: string): () => number {
    const landing = this.landings.get(label);
    if (landing) return () => landing.pc;
    const { code } = this;
    const { flaws } = code.compilation;
    const suggestion =
      flaws.length < MOST_SUGGESTIONS && !isNumber(label) ? closest(label, this.landings.keys()) : undefined;
    const where = code.syntax.name ? ` in ${code.routine.name}` : '';
    const message = `${describe(label)} is not there${where}. ${didYouMean(suggestion, 'Add it, or mend the jump.')}`;
    flaws.push(code.fault('missing-label', message));
    return () => fail('missing-label', message);
  }
}

const isNumber = (label: string): boolean => /^\d/.test(label);
const describe = (label: string): string =>
  isNumber(label) ? `line number ${label}` : `the label ${quote(label)}`;
