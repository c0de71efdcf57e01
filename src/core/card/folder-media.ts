import { nameIn, parentOf, type CardFiles } from './card-files';
import { foldFileName, isIndexPage, kindByName } from './names';
import { pathsMeantBy } from './pasted-path';

/** The media files of a folder, in name order. */
export async function mediaIn(folder: string, files: CardFiles): Promise<string[]> {
  return (await files.entriesOf(folder)).flatMap(({ name, kind }) =>
    kind === 'file' && kindByName(name) ? name : [],
  );
}

/** `*` and `?` are matched with no backtracking that a pattern could make slow. */
function matches(pattern: string, name: string): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[next] === '*') [star, resume] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === name[at]) [at, next] = [at + 1, next + 1];
    else if (star < 0) return false;
    else [at, next] = [++resume, star + 1];
  }
  return /^\**$/.test(pattern.slice(next));
}

export const isPattern = (written: string): boolean => /[*?]/.test(written);

/** The media that a folder, or a pattern such as `photos/*.jpg`, stands for. Undefined if there is no such folder. */
export async function findMedia(written: string, files: CardFiles): Promise<string[] | undefined> {
  for (const path of [written, ...pathsMeantBy(written)].map((one) => one.replaceAll('\\', '/'))) {
    const pattern = isPattern(nameIn(path)) ? foldFileName(nameIn(path)) : undefined;
    const folder = await files.folder(pattern ? parentOf(path) : path);
    if (!folder) continue;
    const media = await mediaIn(folder.path, files);
    if (pattern) return media.filter((file) => matches(pattern, foldFileName(nameIn(file))));
    return media.some(isIndexPage) ? media.filter(isIndexPage).slice(0, 1) : media;
  }
  return undefined;
}
