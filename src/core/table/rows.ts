import { LIMITS } from '../limits';
import { error, type Finding } from '../problem';

/** A row that is not empty. `line` is its number in a spreadsheet. */
export interface Row {
  line: number;
  /** The cells that are not empty, trimmed, from left to right, by column. Column A is 1. */
  cells: Map<number, string>;
}

/** A sheet cannot be read at all. */
export class Refusal extends Error {
  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

function refuse(what: string): never {
  throw new Refusal(
    error('too-large', `this table has more than ${what}, which is the limit. Delete what it does not need.`),
  );
}

/** Adds a cell. Empty ones take no room and count towards no limit, as spreadsheets pad freely. */
export function addCell(rows: Row[], line: number, column: number, written: string): void {
  const text = written.trim();
  if (!text) return;
  if (column > LIMITS.tableColumns) refuse(`${LIMITS.tableColumns} columns`);
  if (rows.at(-1)?.line !== line) rows.push({ line, cells: new Map() });
  if (rows.length > LIMITS.tableRows) refuse(`${LIMITS.tableRows} rows`);
  const isWrapped = text.includes('\n');
  rows.at(-1)?.cells.set(
    column,
    isWrapped
      ? text
          .split('\n')
          .map((part) => part.trim())
          .join(' ')
      : text,
  );
}
