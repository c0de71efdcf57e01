import type { Entry } from '../card/card-files';
import { extensionOf, foldName, isLitter, kindByName, SUBTITLE_EXTENSIONS } from '../card/names';
import { closest } from '../card/suggest';
import { problemAt, quote, warning, wholeFile, type Problem } from '../problem';

/** The control file that `name` was probably meant to be. */
function intendedName(name: string, controlNames: readonly string[]): string | undefined {
  const folded = foldName(name);
  if (controlNames.includes(folded) || isLitter(name) || folded === 'autorun.inf') return undefined;
  const doubled = controlNames.find((control) => folded.startsWith(`${control}.`));
  if (doubled) return doubled;
  if (kindByName(name)) return undefined;
  if (/^autoplay(\.(txt|rtf|docx?))?$/.test(folded)) return 'autoplay.bsp';
  if (/^autoplay\.(xls|ods|numbers)$/.test(folded)) return 'autoplay.csv';
  if (SUBTITLE_EXTENSIONS.includes(extensionOf(name))) return undefined;
  const uncopied = folded.replace(/( \(\d+\)| - copy| copy)(?=\.)/, '');
  return closest(uncopied, controlNames);
}

/** Files that look like control files but are not, such as the `autoplay.bsp.txt` that Notepad saves. */
export function findNearMisses(root: Entry[], controlNames: readonly string[]): Problem[] {
  return root.flatMap(({ name, kind }) => {
    const intended = kind === 'file' ? intendedName(name, controlNames) : undefined;
    if (intended === undefined) return [];
    const hint = foldName(name).startsWith(`${intended}.`) ? ' Windows hides the last part of the name.' : '';
    const message = `this name is close to ${quote(intended)}, but only the exact name controls a card. If that is what it is meant to be, rename it.${hint}`;
    return [problemAt(wholeFile(name), warning('near-miss', message))];
  });
}
