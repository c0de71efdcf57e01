import { closest, didYouMean } from '../../card/suggest';
import { note, quote, warning, type Finding } from '../../problem';
import { keysOf } from '../machine/containers';
import { checkArgumentCount } from '../machine/machine';
import {
  anything,
  flag,
  native,
  optional,
  Rest,
  Takeover,
  text,
  variadic,
  whole,
  wrongType,
  type Answer,
  type Native,
} from '../machine/native';
import { Port } from '../runtime/message-port';
import { needless } from '../runtime/object-class';
import type { BuiltIns, ScriptRuntime } from '../runtime/runtime';
import { lowerCase, textOf } from '../values/bytes';
import { boxed, float, typeOf, type Value } from '../values/values';
import { formatJson, parseJson } from './json';

/** Scripts make these to find out what a player has, and go on without. */
const PROBED = new Map([
  ['rochannelmanager', 'a TV tuner'],
  ['roaudioinput', 'a sound input'],
]);
const LEFT_OUT = new Map([
  ['ronodejs', "It would run the card's program with the user's rights."],
  ...['romediastreamer', 'rortspstream'].map(
    (name) => [name, 'It serves an HDMI input and its encoder.'] as const,
  ),
]);

/** Why `CreateObject` cannot make this, if it cannot. */
export function absenceOf(name: string, { classes }: BuiltIns): Finding | undefined {
  if (classes.get(lowerCase(name))?.create) return undefined;
  const known = [...classes.values()].flatMap((one) => (one.create ? one.name : []));
  const part = PROBED.get(lowerCase(name));
  if (part) return note('ignored', `${name} is ${part}, which Vitrine does not use, so CreateObject fails.`);
  const fix =
    LEFT_OUT.get(lowerCase(name)) ??
    didYouMean(closest(name, known), 'docs/objects.md lists those that it has.');
  return warning(
    'unknown-class',
    `Vitrine has no class ${quote(textOf(name.slice(0, 200)))}, so CreateObject fails. ${fix}`,
  );
}

function createObject(runtime: ScriptRuntime, [first = null, ...args]: Value[]): Answer {
  const name = text(first);
  const create = runtime.library.classes.get(lowerCase(name))?.create;
  if (!create) {
    runtime.report(absenceOf(name, runtime.library) as Finding);
    return null;
  }
  // Scripts for later players pass more than is used here.
  const used = args.slice(0, create.most);
  checkArgumentCount(`Making ${name}`, create, used.length);
  if (create.isIgnored) runtime.tellIgnored(name, '');
  return create.call(runtime, used);
}

function sleep({ polling }: ScriptRuntime, ms: number, result: Value = true): Answer {
  return ms > 0
    ? new Rest(
        ms,
        () => false,
        () => result,
      )
    : polling.look(() => result);
}

function wait(runtime: ScriptRuntime, ms: number, port: Value): Answer {
  if (port instanceof Port) return port.wait(ms);
  return port === null || port === 0
    ? sleep(runtime, ms || Infinity, null)
    : wrongType('an roMessagePort', port);
}

function restart(runtime: ScriptRuntime, what: 'script' | 'player'): Answer {
  runtime.console.flush();
  void runtime.card.flush();
  runtime.system.restart(what);
  return sleep(runtime, Infinity);
}

export const CORE_FUNCTIONS: Native<ScriptRuntime>[] = [
  variadic(
    'CreateObject(class, ...)',
    1,
    'Makes one of the objects below. An absent class is logged by name.',
    createObject,
  ),
  native('Type(x)', [anything, optional(anything)], "The name of x's type or class.", (runtime, value) =>
    typeOf(value, runtime.isClassic),
  ),
  native('Box(x)', [anything], 'The plain value x, wrapped in an object.', (_, value) => boxed(value)),
  native(
    'GetGlobalAA()',
    [],
    'The associative array that `m` stands for outside a method.',
    ({ machine }) => machine.frame.routine.unit.shared,
  ),
  native(
    'GetInterface(x, name)',
    [anything, text],
    'The object x itself, if it has an interface of that name.',
    ({ library }, value, name) => {
      const object = boxed(value);
      return object && library.classes.get(object.className)?.hasInterface(name) ? object : null;
    },
  ),
  native(
    'Pos(0)',
    [optional(anything)],
    'The column that PRINT has reached.',
    ({ machine }) => machine.printer.column,
  ),
  native('ParseJson(s)', [text], 'The value that the JSON text s stands for.', ({ encoding }, string) =>
    parseJson(string, encoding),
  ),
  native(
    'FormatJson(x[, flags])',
    [anything, optional(whole)],
    'The value x as JSON text. Letters beyond ASCII are escaped, unless flags is 1.',
    (_, value, flags = 0) => formatJson(value, !(flags & 1)),
  ),
  native(
    'FindMemberFunction(x, name)',
    [anything, text],
    'The object x itself, if it has a method of that name.',
    ({ library }, value, name) => {
      const object = boxed(value);
      const names = library.classes.get(object?.className ?? '')?.methodNames ?? [];
      return names.map(lowerCase).includes(lowerCase(name)) ? object : null;
    },
  ),
  native(
    'StableEnumeration(x)',
    [anything],
    'The container x itself, as loops never disturb each other.',
    (_, value) => value,
  ),
  native(
    'RunGarbageCollector()',
    [],
    'Is never needed. It gives an associative array whose `count` is the number of open objects.',
    ({ machine: { heap } }) => keysOf({ orphaned: heap.sweep(), count: heap.open.length }),
  ),
];

export const SYSTEM_FUNCTIONS: Native<ScriptRuntime>[] = [
  native(
    'Wait(ms, port)',
    [whole, anything],
    'The next event in the port, or nothing if none comes within ms milliseconds. With 0, it waits for ever.',
    wait,
  ),
  native(
    'Sleep(ms)',
    [whole],
    'Waits for ms milliseconds. Events that come meanwhile wait in their ports.',
    (runtime, ms) => sleep(runtime, ms),
  ),
  native('UpTime(0)', [optional(anything)], 'The number of seconds since the player started.', (runtime) =>
    runtime.polling.look(() => float(runtime.uptimeMs / 1000)),
  ),
  native(
    'EnableZoneSupport(on)',
    [flag],
    'Lets video and images show together, each in its rectangle.',
    (runtime, isOn) => {
      runtime.hasZones = isOn;
    },
  ),
  native('RestartScript()', [], 'Reads the script again, and starts it.', (runtime) =>
    restart(runtime, 'script'),
  ),
  native(
    'RebootSystem|RestartApplication()',
    [],
    'Starts the card again. The machine is not restarted.',
    (runtime) => restart(runtime, 'player'),
  ),
  native('ShutdownSystem()', [], 'Ends the script. The machine stays on.', (runtime) => {
    runtime.tellIgnored('', 'ShutdownSystem');
    return new Takeover(() => (runtime.machine.halt = { why: 'end' }));
  }),
  ...['EjectDrive', 'FormatDrive'].map((name): Native<ScriptRuntime> => ({
    ...variadic<ScriptRuntime>(`${name}(...)`, 0, 'Does nothing, and gives false.', (runtime) => {
      runtime.tellIgnored('', name);
      return false;
    }),
    isIgnored: true,
  })),
  needless('EnableAudioMixer', 'Is never needed: sound is always mixed.'),
];
