import { encodeLike } from '../card/same-encoding';
import { decodeText, decodeUntrimmedLines, LINE_END } from '../card/text';
import { readCsv, recordsOf, rejoinCommands, writtenCells, type CsvRecord } from './csv';

/** Rows and columns count from 1. */
export interface CellChange {
  line: number;
  column: number;
  text: string;
}

function withCell(row: string, record: CsvRecord, { column, text }: CellChange): string {
  const { separator, hasStrayQuote } = record;
  const cells = rejoinCommands(
    hasStrayQuote ? row.split(separator) : writtenCells(row, separator),
    separator,
  );
  while (cells.length < column) cells.push('');
  const old = cells[column - 1] ?? '';
  const isQuoted = old.trimStart().startsWith('"') || text.includes('"') || text.includes(separator);
  const indent = /^ */.exec(old)?.[0] ?? '';
  cells[column - 1] = indent + (isQuoted ? `"${text.replaceAll('"', '""')}"` : text);
  return cells.join(separator);
}

function changed(text: string, lines: string[], change: CellChange): string {
  const record = [...recordsOf(lines)].find(({ line }) => line === change.line);
  if (!record) return text;
  // Lines and their ends, by turns.
  const parts = text.split(new RegExp(`(${LINE_END.source})`));
  const row = parts.splice(2 * record.at, 2 * record.taken - 1, '').join('');
  // What a DOS editor puts after the last row stays last.
  const end = row.split('').findLastIndex((character) => !'\0\x1a'.includes(character)) + 1;
  parts[2 * record.at] = withCell(row.slice(0, end), record, change) + row.slice(end);
  return parts.join('');
}

function cellsOf(bytes: Uint8Array): Map<string, string> {
  const rows = readCsv('', decodeUntrimmedLines(bytes) ?? [], []);
  return new Map(rows.flatMap(({ line, cells }) => [...cells].map(([at, text]) => [`${line} ${at}`, text])));
}

/**
 * Changes cells of a CSV file, and no other byte. The result is read back as the player would read it, and is
 * undefined unless just those cells have changed. Throws `Refusal`.
 */
export function setCells(original: Uint8Array, changes: CellChange[]): Uint8Array | undefined {
  const wanted = cellsOf(original);
  let bytes: Uint8Array | undefined = original;
  for (const change of changes) {
    bytes = encodeLike(bytes, changed(decodeText(bytes), decodeUntrimmedLines(bytes) ?? [], change));
    if (!bytes) return undefined;
    if (change.text) wanted.set(`${change.line} ${change.column}`, change.text);
    else wanted.delete(`${change.line} ${change.column}`);
  }
  const found = cellsOf(bytes);
  return found.size === wanted.size && [...found].every(([at, text]) => wanted.get(at) === text)
    ? bytes
    : undefined;
}
