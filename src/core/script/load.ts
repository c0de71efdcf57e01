import type { CardFiles } from '../card/card-files';
import { SCRIPT_LIMITS } from '../limits';
import { note, problemAt, wholeFile, type Finding } from '../problem';
import { noContents, type Loading } from '../show/contents';
import { loadProgram } from './compiler/load-program';
import type { ScriptMode } from './language/dialect';
import { Lint } from './lint';
import type { Source } from './machine/routine';
import type { Script } from './script';
import { BUILT_INS } from './session/built-ins';
import { sourceOf } from './values/bytes';

/** The operator's say in which script a card runs, and how. */
export interface ScriptLoading {
  mode: ScriptMode;
  runsVendors: boolean;
  /** For a card with no script, schedule, table or playlist of its own. */
  bootScript?: Source | undefined;
}

export const DEFAULT_LOADING: ScriptLoading = { mode: 'auto', runsVendors: false };

const VENDORS =
  "this is the vendor's own autoplay script, so it is skipped, and Vitrine plays the card as that would. If it has been edited and must run, set script.runVendors to true.";

export async function readSource(files: CardFiles, written: string): Promise<Source | Finding> {
  const lookup = await files.find(written);
  if (lookup.found !== 'file') return files.explain(written, lookup);
  const bytes = await files.bytes(lookup.file, SCRIPT_LIMITS.fileBytes, 'a script');
  return bytes instanceof Uint8Array ? { file: lookup.file, text: sourceOf(bytes) } : bytes;
}

export function newScript(source: Source | null, isOnCard = false): Script {
  return {
    ...noContents(),
    kind: 'script',
    source,
    isOnCard,
    likely: [],
    missing: new Set(),
    hasOtherEffects: true,
  };
}

/** Null if it cannot be compiled. */
export async function loadScript(
  source: Source,
  { files, problems }: Pick<Loading, 'files' | 'problems'>,
  mode: ScriptMode,
  isOnCard = true,
): Promise<Script | null> {
  const script = newScript(source, isOnCard);
  const lint = new Lint(script, problems);
  const { errors, flaws } = await loadProgram(source, {
    mode,
    builtins: BUILT_INS.builtins,
    watch: lint,
    async read(path) {
      const library = await readSource(files, path);
      if ('file' in library) script.controls.add(library.file);
      return library;
    },
  });
  for (const error of [...errors, ...flaws]) problems.push(error.toProblem(wholeFile(source.file)));
  await lint.finish(files);
  script.controls.add(source.file);
  return errors.length ? null : script;
}

/** Null lets the next rank play. */
export async function loadAutorun(
  file: string,
  card: Loading,
  { mode, runsVendors }: ScriptLoading,
): Promise<Script | null> {
  const source = await readSource(card.files, file);
  if ('message' in source) card.problems.push(problemAt(wholeFile(file), source));
  else if (!runsVendors && /autoplay\.csv/i.test(source.text) && /autoplay\.bsp/i.test(source.text))
    card.problems.push(problemAt(wholeFile(file), note('vendor-script', VENDORS)));
  else return loadScript(source, card, mode);
  return null;
}
