import { parentOf, type CardFiles } from '../card/card-files';
import { BARE_FOLDER, compareNames, isAddress, isLeftOnPurpose, kindByName, splitPart } from '../card/names';
import { explainOtherKind } from '../card/other-kinds';
import { showsIn, type Card } from '../load/card';
import { isPage } from '../media-kinds';
import { note, problemAt, quote, WHOLE_CARD, wholeFile, type Problem } from '../problem';
import { sortOutStreams } from '../stream/card-addresses';

const MOST_FOLDERS = 500;
const MOST_NAMED = 20;

async function allFiles(files: CardFiles): Promise<string[]> {
  const [folders, found] = [[''], [] as string[][]];
  for (const folder of folders) {
    const entries = await files.peek(folder);
    found.push(entries.flatMap(({ name, kind }) => (kind === 'folder' ? [] : name)));
    for (const { name, kind } of entries)
      if (kind === 'folder' && folders.length < MOST_FOLDERS) folders.push(name);
  }
  return found.flat();
}

/** Undefined if that cannot be known, as a script or a page may open any. */
export async function usedFiles({ show, files }: Card): Promise<Set<string> | undefined> {
  if (!show || showsIn(show).some(({ kind }) => kind === 'script')) return undefined;
  const played = [...show.uses.keys()].map((file) => splitPart(file).file).filter((file) => !isAddress(file));
  if (played.some((file) => isPage({ kind: kindByName(file) }))) return undefined;
  const { parts } = await sortOutStreams(played, files);
  return new Set([...played, ...parts, ...show.controls, ...show.exports, ...show.extras]);
}

/** Names each file that is not played, not used and not in `problems` yet. */
export async function findUnused(card: Card, alsoUsed: string[], problems: Problem[]): Promise<Problem[]> {
  const [{ files, plays }, used] = [card, await usedFiles(card)];
  if (!used) return [];
  for (const file of [...alsoUsed, ...problems.map((problem) => problem.file)]) used.add(file);
  const byFolder = new Map<string, string[]>();
  for (const file of await allFiles(files)) {
    if (used.has(file) || isLeftOnPurpose(file)) continue;
    if (!byFolder.has(parentOf(file))) byFolder.set(parentOf(file), []);
    byFolder.get(parentOf(file))?.push(file);
  }
  const fix =
    plays === BARE_FOLDER
      ? 'Only media in the top folder play, unless autoplay.bsp names others.'
      : `Nothing that ${plays ?? ''} plays names it.`;
  return [...byFolder].flatMap(([folder, unused]) => {
    unused.sort(compareNames);
    const named = unused
      .slice(0, MOST_NAMED)
      .map((file) =>
        problemAt(
          wholeFile(file),
          note('unused-file', explainOtherKind(file) ?? `this file is not used. ${fix}`),
        ),
      );
    const more = unused.length - named.length;
    const rest = note(
      'unused-file',
      `${more} more files in ${folder ? quote(folder) : 'its top folder'} are not used either.`,
    );
    return more ? [...named, problemAt(folder ? wholeFile(folder) : WHOLE_CARD, rest)] : named;
  });
}
