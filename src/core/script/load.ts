import type { CardFiles } from '../card/card-files';
import { SCRIPT_LIMITS } from '../limits';
import { note, problemAt, wholeFile, type Finding } from '../problem';
import { noContents, type Loading } from '../show/contents';
import type { ScriptMode } from './language/dialect';
import type { Source } from './machine/routine';
import { findNamedMedia } from './named-media';
import type { Script } from './script';
import { CompiledScript, type ReadSource, type ScriptFacts } from './session/compiled-script';
import { sourceOf } from './values/bytes';

/** The operator's say in which script a card runs, and how. */
export interface ScriptLoading {
  mode: ScriptMode;
  runsVendors: boolean;
  /** For a card with no script, schedule, table or playlist of its own. */
  bootScript?: Source | undefined;
  /** By default, that is done on the caller's thread. */
  compile?: Compile;
}

/** `compiled` is for the host that will run it. */
export type Compile = (
  source: Source,
  mode: ScriptMode,
  read: ReadSource,
) => Promise<{ facts: ScriptFacts; compiled: unknown }>;

const compileHere: Compile = (...asked) =>
  CompiledScript.of(...asked).then((compiled) => ({ compiled, facts: compiled.facts }));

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
    remarks: [],
    compiled: undefined,
    hasOtherEffects: true,
  };
}

/** Null if it cannot be compiled. */
export async function loadScript(
  source: Source,
  { files, problems }: Pick<Loading, 'files' | 'problems'>,
  { mode, compile = compileHere }: ScriptLoading,
  isOnCard = true,
): Promise<Script | null> {
  const { facts, compiled } = await compile(source, mode, (path) => readSource(files, path));
  const script = {
    ...newScript(source, isOnCard),
    compiled,
    needs: facts.needs,
    controls: new Set(facts.files),
  };
  const faults = [...facts.absences, ...facts.flaws, ...(await findNamedMedia(script, facts, files))];
  // BrightAuthor's script holds all that any show might need, and its owner can mend none of it.
  const isGenerated = facts.classes.has('roSyncSpec') && facts.classes.has('roXMLElement');
  problems.push(...facts.errors, ...(isGenerated ? [] : faults));
  script.remarks = [
    ...facts.withNoEffect,
    ...(isGenerated ? faults.map((fault) => ({ ...fault, severity: 'note' as const })) : []),
  ];
  if (isGenerated) script.missing.clear();
  return facts.errors.length ? null : script;
}

/** Null lets the next rank play. */
export async function loadAutorun(
  file: string,
  card: Loading,
  loading: ScriptLoading,
): Promise<Script | null> {
  const source = await readSource(card.files, file);
  if ('message' in source) card.problems.push(problemAt(wholeFile(file), source));
  else if (!loading.runsVendors && /autoplay\.csv/i.test(source.text) && /autoplay\.bsp/i.test(source.text))
    card.problems.push(problemAt(wholeFile(file), note('vendor-script', VENDORS)));
  else return loadScript(source, card, loading);
  return null;
}
