import type { CardFiles } from '../card/card-files';
import { extensionOf } from '../card/names';
import { quote, warning, type Report } from '../problem';
import type { Action } from './playlist';

/** What a command that has to look at the card works with. */
export interface LineContext {
  /** As it was written. */
  word: string;
  files: CardFiles;
  report: Report;
}

export type FileCommand = (argument: string, context: LineContext) => Promise<Action[]> | Action[];

export const IGNORED: Action[] = [{ do: 'nothing' }];

export function refuse(takes: string, argument: string, { word, report }: LineContext): Action[] {
  const given = argument ? `not ${quote(argument)}` : 'and here it has nothing';
  report(warning('bad-value', `${word} takes ${takes}, ${given}. It is ignored until that is mended.`));
  return IGNORED;
}

/** A file that the show can do without. Tells if it is missing, or has none of the `endings`. */
export async function findExtra(
  name: string,
  { noun, endings }: { noun: string; endings: string[] },
  context: LineContext,
): Promise<string | undefined> {
  const { files, report } = context;
  const lookup = await files.findPlayable(name);
  if (lookup.found === 'file' && endings.includes(extensionOf(lookup.file))) return lookup.file;
  if (lookup.found === 'file' || !name) refuse(noun, name, context);
  else report({ ...(await files.explain(name, lookup)), code: 'missing-extra' });
  return undefined;
}
