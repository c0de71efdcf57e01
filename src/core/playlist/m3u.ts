import { isAddress, kindByName } from '../card/names';
import { percentDecoded } from '../card/pasted-path';
import { problemAt, type Place } from '../problem';
import type { Loading } from '../show/contents';
import { linesFor } from './bare-folder';
import type { Line } from './playlist';

/** The entries of a media player's list that are on the card. */
export async function linesOfM3u(file: string, loading: Loading): Promise<Line[]> {
  const { files, problems } = loading;
  const texts = await files.lines(file);
  const named: [string, Place][] = [];
  for (const [index, text] of Array.isArray(texts) ? texts.entries() : []) {
    if (!text || text.startsWith('#')) continue;
    const place = { file, line: index + 1 };
    let lookup = await files.findPlayable(text);
    // VLC writes a name as it would stand in an address.
    if (lookup.found === 'nothing') lookup = await files.findPlayable(percentDecoded(text));
    if (lookup.found === 'file' && kindByName(lookup.file) && !isAddress(lookup.file))
      named.push([lookup.file, place]);
    else problems.push(problemAt(place, { ...(await files.explain(text, lookup)), severity: 'warning' }));
  }
  return linesFor(named, loading);
}
