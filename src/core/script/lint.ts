import type { CardFiles } from '../card/card-files';
import { isAddress, isLitter, kindByName } from '../card/names';
import { isPage } from '../media-kinds';
import { problemAt, type Place, type Problem } from '../problem';
import { addContent, addNeed, type Need } from '../show/contents';
import type { Compilation } from './compiler/emitter';
import { absenceOf } from './functions/system-functions';
import type { Call, Expression } from './language/syntax';
import type { Routine } from './machine/routine';
import { pathOfUrl } from './objects/html-widget';
import type { Script } from './script';
import { BUILT_INS } from './session/built-ins';
import { textOf } from './values/bytes';

const words = (list: string): Set<string> => new Set(list.split(' '));

/** Each with the places of its arguments that are media. */
const MEDIA_METHODS = new Map<string, number[]>([
  ...[...words('playfile preloadfile displayfile displayfileex preloadfileex playstaticimage')].map(
    (name): [string, number[]] => [name, [0]],
  ),
  ['setbackgroundbitmap', [0]],
  ['enablerollover', [1, 2]],
]);
const WRITERS = words(
  'writeasciifile deletefile copyfile movefile createdirectory deletedirectory writefile appendfile',
);
const WRITING_CLASSES = words('rocreatefile roappendfile roreadwritefile');
/** What these run cannot be seen from here. */
const OPAQUE = words('run eval');
const LISTERS = words('listdir matchfiles');
const NEEDS_OF_CLASS = new Map<string, Need[]>([
  ...[...words('rogpiocontrolport rocontrolport roquadravoxsns5')].map((name): [string, Need[]] => [
    name,
    ['buttons', 'lights'],
  ]),
  ['roserialport', ['serial']],
  ['rodatagramsender', ['lan']],
  ['rodatagramreceiver', ['lan']],
]);
const MOST_LIKELY = 1000;

function literalOf(expression: Expression | undefined, field = 'filename'): string | undefined {
  const value =
    expression?.is === 'keys' ? expression.entries.find(([key]) => key === field)?.[1] : expression;
  return value?.is === 'constant' && typeof value.value === 'string' ? textOf(value.value) : undefined;
}

/** Watches a script being compiled, for the classes and files that it names. */
export class Lint implements NonNullable<Compilation['watch']> {
  private readonly media: { written: string; place: Place }[] = [];
  private readonly strings = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly written = new Set<string>();

  constructor(
    private readonly script: Script,
    private readonly problems: Problem[],
  ) {}

  string(value: string): void {
    if (this.strings.size < MOST_LIKELY && kindByName(value)) this.strings.add(textOf(value));
  }

  call({ callee, args }: Call, routine: Routine, line: number): void {
    if (callee.is !== 'name' && callee.is !== 'member') return;
    const { name } = callee;
    const place = { file: routine.source.file, line };
    const [first, second] = [literalOf(args[0]), literalOf(args[1])];
    if (callee.is === 'name' && routine.unit.functions.has(name)) return;
    if (name === 'createobject' && first !== undefined) this.created(first, second, place);
    else if (name === 'createobject' || OPAQUE.has(name))
      for (const need of ['buttons', 'writing'] as const) addNeed(this.script, need, place);
    else if (WRITERS.has(name)) this.writes(/^(copy|move)/.test(name) ? second : first, place);
    else if (LISTERS.has(name) && first !== undefined) this.folders.add(first);
    const url =
      name === 'seturl'
        ? first
        : first?.toLowerCase() === 'rohtmlwidget'
          ? literalOf(args[2], 'url')
          : undefined;
    if (url && !isAddress(url) && isPage({ kind: kindByName(pathOfUrl(url)) }))
      this.media.push({ written: pathOfUrl(url), place });
    for (const at of (callee.is === 'member' && MEDIA_METHODS.get(name)) || []) {
      const written = literalOf(args[at]);
      if (written) this.media.push({ written, place });
      else if (written === undefined) this.folders.add('');
    }
  }

  /** Looks up all that it named. */
  async finish(files: CardFiles): Promise<void> {
    const { script } = this;
    for (const { written, place } of this.media) {
      const lookup = await files.findPlayable(written);
      if (lookup.found === 'file') addContent(script, lookup, place);
      else if (!this.written.has(written.toLowerCase())) {
        script.missing.add(written);
        this.problems.push(problemAt(place, await files.explain(written, lookup)));
      }
    }
    const likely: string[] = [];
    for (const string of this.strings) {
      const lookup = await files.find(string);
      if (lookup.found === 'file') likely.push(lookup.file);
    }
    for (const folder of this.folders) {
      const { path = '', names = [] } = (await files.folder(folder)) ?? {};
      likely.push(
        ...names
          .filter((name) => kindByName(name) && !isLitter(name))
          .slice(0, MOST_LIKELY)
          .map((name) => (path ? `${path}/${name}` : name)),
      );
    }
    script.likely = [...new Set(likely)].filter((file) => !script.uses.has(file)).slice(0, MOST_LIKELY);
  }

  private created(className: string, argument: string | undefined, place: Place): void {
    const absence = this.problems.length < MOST_LIKELY ? absenceOf(className, BUILT_INS) : undefined;
    if (absence) this.problems.push(problemAt(place, absence));
    for (const need of NEEDS_OF_CLASS.get(className.toLowerCase()) ?? []) addNeed(this.script, need, place);
    if (WRITING_CLASSES.has(className.toLowerCase())) this.writes(argument, place);
  }

  private writes(file: string | undefined, place: Place): void {
    addNeed(this.script, 'writing', place);
    if (file !== undefined) this.written.add(file.toLowerCase());
  }
}
