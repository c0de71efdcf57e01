import { wholeFile, type Finding, type Problem } from '../../problem';
import { loadProgram, type Program } from '../compiler/load-program';
import type { ScriptMode } from '../language/dialect';
import type { Source } from '../machine/routine';
import { BUILT_INS } from './built-ins';
import { Lint, type Named } from './lint';

export type ReadSource = (path: string) => Promise<Source | Finding>;

/** What loading a card has to know of its script. It is plain data. */
export interface ScriptFacts extends Named {
  /** With any of these, it cannot run. */
  errors: Problem[];
  /** Faults that are errors only if they are reached. */
  flaws: Problem[];
  withNoEffect: Problem[];
  files: string[];
}

/** A script that is compiled as its card is loaded, and can then be run once. */
export class CompiledScript {
  private constructor(
    readonly program: Program,
    readonly facts: ScriptFacts,
    private readonly mode: ScriptMode,
  ) {}

  static async of(source: Source, mode: ScriptMode, read: ReadSource): Promise<CompiledScript> {
    const lint = new Lint();
    const program = await loadProgram(source, { mode, read, builtins: BUILT_INS.builtins, watch: lint });
    const [errors = [], flaws = []] = [program.errors, program.flaws].map((some) =>
      some.map((error) => error.toProblem(wholeFile(source.file))),
    );
    const files = program.sources.map(({ file }) => file);
    return new CompiledScript(
      program,
      { ...lint.named, errors, flaws, files, withNoEffect: lint.withNoEffect },
      mode,
    );
  }

  /** Whether it would come out the same now. */
  async isOf(source: Source, mode: ScriptMode, read: ReadSource): Promise<boolean> {
    const [main, ...libraries] = this.program.sources;
    const now = [source, ...(await Promise.all(libraries.map(({ file }) => read(file))))];
    return (
      mode === this.mode &&
      now.every((one, at) => 'text' in one && one.text === (at ? libraries[at - 1] : main)?.text)
    );
  }
}
