import type { CardFiles } from '../card/card-files';
import { affectsPlay, extensionOf, foldName, isTableName } from '../card/names';
import { error, quote, type Finding } from '../problem';
import { findEventsRow } from './outline';
import { readSheet } from './sheet';

async function isTable(file: string, files: CardFiles): Promise<boolean> {
  const rows = isTableName(file) ? await readSheet(file, files, []) : null;
  // A registry section that is named "Events" makes a row of one cell.
  return rows !== null && (findEventsRow(rows)?.cells.size ?? 0) > 1;
}

/** Where on the card `CopyRegistry` writes, or why it may not. */
export async function exportPlace(written: string, files: CardFiles): Promise<string | Finding> {
  const refuse = (why: string): Finding =>
    error(
      'bad-export',
      `the registry is not written to ${quote(written)}, which ${why}. Use a name such as counts.csv.`,
    );
  const file = await files.placeFor(written);
  if (file === null) return refuse('is not a file on the card');
  // Windows reads a colon as a stream of another file, drops a final dot or space, and keeps some names for devices.
  if (/[<>:"|?*\p{Cc}]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/iu.test(file))
    return refuse('is not a name that a stick can hold');
  // Any other CSV is most likely an earlier export.
  const isPlayed = affectsPlay(file) && (extensionOf(file) !== 'csv' || foldName(file) === 'autoplay.csv');
  return isPlayed || (await isTable(file, files)) ? refuse('is the name of a control or media file') : file;
}
