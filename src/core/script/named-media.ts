import type { CardFiles } from '../card/card-files';
import { isLitter, kindByName } from '../card/names';
import { problemAt, type Problem } from '../problem';
import { addContent } from '../show/contents';
import { mediaInPool } from './objects/asset-pool';
import type { Script } from './script';
import { MOST_LIKELY, type Named } from './session/lint';

/** Looks up the media that a script names, and those that it may well play. Gives what is missing. */
export async function findNamedMedia(script: Script, named: Named, files: CardFiles): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const { written, place } of named.media) {
    const lookup = await files.findPlayable(written);
    if (lookup.found === 'file') addContent(script, lookup, place);
    else if (!named.written.has(written.toLowerCase())) {
      script.missing.add(written);
      problems.push(problemAt(place, await files.explain(written, lookup)));
    }
  }
  const likely: string[] = [];
  for (const string of [
    ...named.strings,
    ...(named.classes.has('roSyncSpec') ? await mediaInPool(files) : []),
  ]) {
    const lookup = await files.find(string);
    if (lookup.found === 'file') likely.push(lookup.file);
  }
  for (const folder of named.folders) {
    const { path = '', names = [] } = (await files.folder(folder)) ?? {};
    likely.push(
      ...names
        .filter((name) => kindByName(name) && !isLitter(name))
        .slice(0, MOST_LIKELY)
        .map((name) => (path ? `${path}/${name}` : name)),
    );
  }
  script.likely = [...new Set(likely)].filter((file) => !script.uses.has(file)).slice(0, MOST_LIKELY);
  return problems;
}
