import { parentOf } from '../../card/card-files';
import { SCRIPT_LIMITS } from '../../limits';
import { warning, wholeFile } from '../../problem';
import { ARGUMENTS_SLOT, compileWithin, loadProgram } from '../compiler/load-program';
import { itemsOf, keysOf, List } from '../machine/containers';
import {
  native,
  Takeover,
  text,
  variadic,
  wrongType,
  type Answer,
  type Native,
  type Result,
} from '../machine/native';
import type { Outcome, Source } from '../machine/routine';
import type { ScriptRuntime } from '../runtime/runtime';
import { failLimit, NORMAL_END, RETURNED_VALUE, ScriptError } from '../values/errors';
import { allocation, type MaybeValue, type Value } from '../values/values';
import { path } from './file-functions';

const numberOf = (outcome: Outcome): number =>
  'error' in outcome ? outcome.error.number : outcome.value === undefined ? NORMAL_END : RETURNED_VALUE;

function evaluate(runtime: ScriptRuntime, code: string): Answer {
  if (code.length > SCRIPT_LIMITS.evalBytes) failLimit('what Eval takes', SCRIPT_LIMITS.evalBytes, 'bytes');
  const { machine, library } = runtime;
  const { routine: outer, locals, self, place } = machine.frame;
  const { routine, errors } = compileWithin(outer, { file: place.file, text: code }, library.builtins);
  for (const mark of routine.marks) mark.line = place.line ?? 1;
  runtime.lastRun = { outcome: errors[0]?.number ?? 0, compileErrors: errors };
  if (errors[0]) return errors[0].number;
  return new Takeover(() => {
    machine.enter(routine, locals, self).boundary = (outcome) => {
      runtime.lastRun = { outcome: numberOf(outcome), compileErrors: [] };
      return 'error' in outcome ? outcome.error.number : 0;
    };
  });
}

/** Its caller goes on after a fault, so that is a warning. */
function tellOf({ system }: ScriptRuntime, error: ScriptError, file: string): void {
  system.report({ ...error.toProblem(wholeFile(file)), severity: 'warning' });
}

async function run(runtime: ScriptRuntime, [name = null, ...args]: Value[]): Promise<Result | Takeover> {
  const { machine, card, launch, library } = runtime;
  const sources: Source[] = [];
  for (const file of itemsOf(name)
    .slice(0, SCRIPT_LIMITS.libraries + 1)
    .map(path)) {
    const found = await card.reading.source(file);
    if ('message' in found) {
      runtime.report(warning(found.code, found.message));
      const error = new ScriptError('bad-argument', found.message, machine.frame.place);
      runtime.lastRun = { outcome: 0, compileErrors: [error] };
      return null;
    }
    sources.push(found);
  }
  const [source = wrongType('a path, or an array of them', name), ...linked] = sources;
  const program = await loadProgram(source, {
    ...{ mode: launch.mode, builtins: library.builtins, linked },
    searchFolder: parentOf(launch.source?.file ?? ''),
    read: (file) => card.reading.source(file),
  });
  const { routine, errors, weight = 0 } = program;
  runtime.noteSources(program);
  runtime.lastRun = { outcome: errors[0]?.number ?? 0, compileErrors: errors };
  for (const error of errors) tellOf(runtime, error, source.file);
  if (errors.length) return null;
  allocation.bytes += routine.unit.weight = weight + source.text.length;
  const locals: MaybeValue[] = [];
  if (args.length) locals[ARGUMENTS_SLOT] = new List('roArray', args);
  return new Takeover(() => {
    machine.enter(routine, locals, routine.unit.shared).boundary = (outcome) => {
      runtime.lastRun = { outcome: numberOf(outcome), compileErrors: [] };
      if ('error' in outcome) tellOf(runtime, outcome.error, source.file);
      return 'error' in outcome ? null : (outcome.value ?? null);
    };
  });
}

function compileErrors({ lastRun, encoding }: ScriptRuntime): Value {
  const described = lastRun.compileErrors.map(({ number, message, place }) =>
    keysOf({
      errno: number,
      errstr: encoding.stringOf(message),
      filespec: encoding.stringOf(place?.file ?? ''),
      lineno: place?.line ?? 0,
    }),
  );
  return described.length ? new List('roList', described) : null;
}

export const RUNNING_FUNCTIONS: Native<ScriptRuntime>[] = [
  variadic(
    'Run(path, ...)',
    1,
    'Runs another script, or an array of them as one program, passes the rest to its `Main`, and gives what that returns.',
    run,
  ),
  native(
    'Eval(code)',
    [text],
    "Runs statements among this function's variables. Gives 0, or the error's number.",
    evaluate,
  ),
  native(
    'GetLastRunRuntimeError()',
    [],
    `How the last Run or Eval ended: an error's number, ${NORMAL_END} for its end, or ${RETURNED_VALUE} for a result.`,
    ({ lastRun }) => lastRun.outcome,
  ),
  native(
    'GetLastRunCompileError()',
    [],
    'A list of the syntax errors of the last Run or Eval, if it had any. Each has `errno`, `errstr`, `filespec` and `lineno`.',
    compileErrors,
  ),
];
