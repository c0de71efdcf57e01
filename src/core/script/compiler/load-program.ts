import { parentOf, pathFrom } from '../../card/card-files';
import { SCRIPT_LIMITS } from '../../limits';
import { quote, type Finding } from '../../problem';
import { generationOf, type ScriptMode } from '../language/dialect';
import { MOST_ERRORS, Parser } from '../language/parser';
import type { ScriptSyntax } from '../language/syntax';
import { TOO_LONG } from '../language/token-reader';
import { Keys, List } from '../machine/containers';
import { Routine, Unit, type Source } from '../machine/routine';
import { textOf } from '../values/bytes';
import { ScriptError } from '../values/errors';
import type { Value } from '../values/values';
import type { Compilation, Emitter } from './emitter';
import { compileRoutine } from './statements';

export interface LoadOptions extends Pick<Compilation, 'builtins' | 'watch'> {
  mode: ScriptMode;
  /** More files of the same program. */
  linked?: Source[];
  /** Where a library is sought first, before the folder of the file that names it. */
  searchFolder?: string;
  /** Gives a library, or why there is none. */
  read(path: string): Promise<Source | Finding>;
}

export interface Compiled extends Pick<Compilation, 'errors' | 'flaws'> {
  routine: Routine;
  /** The memory that its code takes, roughly. */
  weight?: number;
}

export interface Program extends Compiled {
  /** The script, and then its libraries. */
  sources: Source[];
}

/** Its functions are among the built-in ones. */
const CORE_LIBRARY = /^v30[/\\]bslcore\.brs$/i;
const BYTES_A_TOKEN = 160;
/** The slot in which the top level keeps what `Main` is to be given. */
export const ARGUMENTS_SLOT = 0;

function newCompilation(options: Pick<Compilation, 'builtins' | 'watch'>): Compilation {
  const compilation: Compilation = {
    ...options,
    errors: [],
    flaws: [],
    compile: (syntax, routine) => compileRoutine(syntax, routine, compilation),
  };
  return compilation;
}

function callMain(code: Emitter): void {
  const { unit } = code.routine;
  const main = unit.functions.get('main');
  code.emit((machine, { locals }) => {
    const given = locals[ARGUMENTS_SLOT] as List | undefined;
    const args: Value[] = given?.contents().slice() ?? (main?.least ? [new List('roArray')] : []);
    if (main && !unit.hasCalledMain) machine.call(main, args, unit.shared);
    else machine.leave(undefined);
  });
  code.emit((machine) => machine.leave(machine.pop() ?? undefined));
}

async function findLibrary(path: string, { file }: Source, options: LoadOptions): Promise<Source | Finding> {
  const { searchFolder = parentOf(file) } = options;
  const found = await options.read(pathFrom(searchFolder, path));
  return 'message' in found && searchFolder !== parentOf(file)
    ? options.read(pathFrom(parentOf(file), path))
    : found;
}

/** Parses a script and its libraries, and compiles them. It can run only if there are no `errors`. */
export async function loadProgram(main: Source, options: LoadOptions): Promise<Program> {
  const unit = new Unit(generationOf(main.file, main.text, options.mode), new Keys());
  const routine = new Routine('the top level', main, unit, new Map([[' arguments', ARGUMENTS_SLOT]]));
  const compilation = newCompilation(options);
  const { errors, flaws } = compilation;
  const refuse = (message: string, file: string, line: number): unknown =>
    errors.push(new ScriptError('syntax-error', message, { file, line }));

  const sources = [main, ...(options.linked ?? [])];
  const parsed: [Source, ScriptSyntax][] = [];
  let tokens = 0;
  for (const source of sources) {
    const parser = new Parser(source.file, source.text, unit.isClassic);
    const syntax = parser.parse();
    parsed.push([source, syntax]);
    errors.push(...parser.errors);
    tokens += parser.count;
    for (const { path, line } of syntax.libraries.filter(({ path }) => !CORE_LIBRARY.test(path))) {
      if (errors.length >= MOST_ERRORS) break;
      const library = await findLibrary(textOf(path), source, options);
      if ('message' in library) refuse(library.message, source.file, line);
      else if (sources.length > SCRIPT_LIMITS.libraries)
        refuse(`a script may have ${SCRIPT_LIMITS.libraries} libraries at most.`, source.file, line);
      else if (!sources.some(({ file }) => file === library.file)) sources.push(library);
    }
    if (tokens > SCRIPT_LIMITS.tokens && !errors.length) refuse(TOO_LONG, source.file, 1);
    if (tokens > SCRIPT_LIMITS.tokens) break;
  }
  if (errors.length) return { routine, errors, flaws, sources };

  const functions = parsed.flatMap(([source, { functions, data }]) => {
    for (const datum of data) unit.data.push(datum);
    return functions.map((syntax) => {
      const declared = new Routine(syntax.spelt, source, unit);
      if (unit.functions.has(syntax.name))
        refuse(
          `there are two functions named ${quote(syntax.spelt)}. Rename one of them.`,
          source.file,
          syntax.line,
        );
      unit.functions.set(syntax.name, declared);
      return [syntax, declared] as const;
    });
  });
  if (parsed[0]) compileRoutine(parsed[0][1].top, routine, compilation, callMain);
  for (const [syntax, declared] of functions) compilation.compile(syntax, declared);
  return { routine, errors: errors.slice(0, MOST_ERRORS), flaws, sources, weight: tokens * BYTES_A_TOKEN };
}

/** Compiles statements that are to run among the variables of another routine. */
export function compileWithin(outer: Routine, source: Source, builtins: Compilation['builtins']): Compiled {
  const routine = Object.assign(new Routine(outer.name, source, outer.unit, outer.slots), {
    evalDepth: outer.evalDepth + 1,
  });
  const compilation = newCompilation({ builtins });
  const parser = new Parser(source.file, source.text, outer.unit.isClassic);
  const { top, functions } = parser.parse();
  compilation.errors.push(...parser.errors);
  if (functions[0])
    compilation.errors.push(
      new ScriptError('syntax-error', 'a function made here can have no name. Write name = function(...).', {
        file: source.file,
        line: functions[0].line,
      }),
    );
  if (!compilation.errors.length) compilation.compile(top, routine);
  return { routine, errors: compilation.errors, flaws: compilation.flaws };
}
