import { isAddress, kindByName } from '../../card/names';
import { isPage } from '../../media-kinds';
import { problemAt, type Place, type Problem } from '../../problem';
import type { Need } from '../../show/contents';
import type { Compilation } from '../compiler/emitter';
import { onCard } from '../functions/file-functions';
import { absenceOf } from '../functions/system-functions';
import type { Call, Expression } from '../language/syntax';
import type { Routine } from '../machine/routine';
import { pathOfUrl } from '../objects/html-widget';
import type { ObjectClass } from '../runtime/object-class';
import { ignoredNote } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { BUILT_INS } from './built-ins';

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
  'writeasciifile deletefile copyfile movefile createdirectory deletedirectory writefile appendfile gettofile asyncgettofile writetofile addposttofile',
);
/** What these run cannot be seen from here. */
const OPAQUE = words('run eval');
const LISTERS = words('listdir matchfiles');
export const MOST_LIKELY = 1000;

function literalOf(expression: Expression | undefined, field = 'filename'): string | undefined {
  const value =
    expression?.is === 'keys' ? expression.entries.find(([key]) => key === field)?.[1] : expression;
  return value?.is === 'constant' && typeof value.value === 'string' ? textOf(value.value) : undefined;
}

/** What a script names. It is plain data, and may pass between threads. */
export interface Named {
  media: { written: string; place: Place }[];
  /** Those that could be the names of media. */
  strings: Set<string>;
  folders: Set<string>;
  /** In lower case. */
  written: Set<string>;
  needs: Map<Need, Place>;
  classes: Set<string>;
  absences: Problem[];
}

/** Watches a script being compiled, for the classes and files that it names. */
export class Lint implements NonNullable<Compilation['watch']> {
  readonly named: Named = {
    ...{ media: [], strings: new Set(), folders: new Set(), written: new Set() },
    ...{ needs: new Map(), classes: new Set(), absences: [] },
  };
  private readonly created = new Map<ObjectClass, Place>();
  private readonly absent = new Set<string>();
  /** The first call of each. */
  private readonly calls = new Map<string, { spelt: string; place: Place }>();

  /** Which object a method is called on cannot be seen, so it is listed only if none of those made here could do it. */
  get withNoEffect(): Problem[] {
    const working = [...this.created.keys()].filter(({ create }) => !create?.isIgnored);
    const ofClasses = [...this.created].flatMap(([{ name, create }, place]) =>
      create?.isIgnored ? problemAt(place, ignoredNote(name)) : [],
    );
    const ofCalls = [...this.calls].flatMap(([name, { spelt, place }]) => {
      const owners = working.filter((one) =>
        one.methodNames.some((known) => `.${known.toLowerCase()}` === name),
      );
      const isIgnored = owners.length
        ? owners.every((one) => one.byName(name.slice(1))?.isIgnored)
        : BUILT_INS.builtins.get(name)?.isIgnored;
      return isIgnored ? problemAt(place, ignoredNote(owners[0] ? `${owners[0].name}.${spelt}` : spelt)) : [];
    });
    return [...ofClasses, ...ofCalls];
  }

  string(value: string): void {
    const { strings } = this.named;
    if (strings.size < MOST_LIKELY && kindByName(value)) strings.add(textOf(value));
  }

  call({ callee, args }: Call, routine: Routine, line: number): void {
    if (callee.is !== 'name' && callee.is !== 'member') return;
    const [{ name, spelt }, { media, folders }] = [callee, this.named];
    const place = { file: routine.source.file, line };
    const [first, second] = [literalOf(args[0]), literalOf(args[1])];
    if (callee.is === 'name' && routine.unit.functions.has(name)) return;
    const called = callee.is === 'member' ? `.${name}` : name;
    if (!this.calls.has(called)) this.calls.set(called, { spelt, place });
    if (name === 'createobject' && first !== undefined) this.creates(first, second, place);
    else if (name === 'createobject' || OPAQUE.has(name)) this.needs(['buttons', 'writing'], place);
    else if (WRITERS.has(name)) this.writes(/^(copy|move)/.test(name) ? second : first, place);
    else if (LISTERS.has(name) && first !== undefined) folders.add(first);
    const url =
      name === 'seturl'
        ? first
        : first?.toLowerCase() === 'rohtmlwidget'
          ? literalOf(args[2], 'url')
          : undefined;
    if (url && !isAddress(url) && isPage({ kind: kindByName(pathOfUrl(url)) }))
      media.push({ written: pathOfUrl(url), place });
    for (const at of (callee.is === 'member' && MEDIA_METHODS.get(name)) || []) {
      const written = literalOf(args[at]);
      if (written) media.push({ written: onCard(written), place });
      else if (written === undefined) folders.add('');
    }
  }

  private creates(className: string, argument: string | undefined, place: Place): void {
    const [{ absences, classes }, name] = [this.named, className.toLowerCase()];
    const known = BUILT_INS.classes.get(name);
    const absence =
      this.absent.has(name) || absences.length >= MOST_LIKELY ? undefined : absenceOf(className, BUILT_INS);
    if (absence) this.absent.add(name);
    if (absence) absences.push(problemAt(place, absence));
    if (!known) return;
    classes.add(known.name);
    if (!this.created.has(known)) this.created.set(known, place);
    this.needs(known.needs ?? [], place);
    if (known.needs?.includes('writing')) this.writes(argument, place);
  }

  private needs(needs: Need[], place: Place): void {
    for (const need of needs) if (!this.named.needs.has(need)) this.named.needs.set(need, place);
  }

  private writes(file: string | undefined, place: Place): void {
    this.needs(['writing'], place);
    if (file !== undefined) this.named.written.add(onCard(file).toLowerCase());
  }
}
