import { isTableName } from '../card/names';
import { decodeUntrimmedLines } from '../card/text';
import { editableOf } from '../studio/editable';
import { Sheet } from '../studio/sheet';
import { takeSteps } from '../studio/steps';
import { viewsOf } from '../studio/views';
import { readCsv } from '../table/csv';
import { memoryCard } from './memory-card';

/** A card as the studio's page has it. `files` are as for `memoryCard`, with control files as bytes. */
export async function editedCard(files) {
  const card = await memoryCard(files);
  const sources = Object.entries(files).flatMap(([file, bytes]) => {
    if (!(bytes instanceof Uint8Array)) return [];
    const lines = decodeUntrimmedLines(bytes);
    const rows =
      isTableName(file) && readCsv(file, lines, []).map(({ line, cells }) => ({ line, cells: [...cells] }));
    return { file, stamp: file, ...(rows ? { rows } : { lines }) };
  });
  const table = (await viewsOf(card, { defaultCanvas: 'screen' }, new Map())).find(
    ({ kind }) => kind === 'table',
  );
  const sheet =
    table &&
    new Sheet(
      table,
      sources.find(({ file }) => file === table.file),
    );
  return { card, sheet, ...(await editableOf(card, sources, 'screen', () => 'stamp')) };
}

export function afterChanges(files, changes) {
  const after = { ...files };
  for (const { file, steps, text } of changes)
    if (text === null) delete after[file];
    else after[file] = Buffer.from(steps ? takeSteps(after[file], steps, isTableName(file)) : text);
  return after;
}
