import { flipped, type Shape } from '../stage/regions';
import { endOfName } from '../table/cell';
import type { CellChange } from '../table/csv-edit';
import { findEventsRow } from '../table/outline';
import type { Row } from '../table/rows';
import type { TableView } from './views';

/** A region of one state, as it is being drawn. */
export interface Draft {
  /** Null for one that is not in the table yet. */
  column: number | null;
  shape: Shape;
  /** A state's name. Empty for a cell that only runs commands. */
  target: string;
}

export interface Sheet {
  table: TableView;
  rows: Row[];
  /** Of the state. */
  line: number;
}

const cellAt = (rows: Row[], line: number, column: number): string =>
  rows.find((row) => row.line === line)?.cells.get(column) ?? '';

const targetOf = (cell: string): string =>
  /^execute\b/i.test(cell) ? '' : cell.slice(0, endOfName(cell)).trim();

/** Read from the cells, so that one which names no state can be mended. */
export function regionsOf({ table, rows, line }: Sheet): (Draft & { column: number })[] {
  return table.regions.flatMap(({ column, shape }) => {
    const cell = cellAt(rows, line, column);
    return cell ? { column, shape, target: targetOf(cell) } : [];
  });
}

/** A heading is shared, so moving its region moves it in these states too. */
export const otherUsers = ({ table, rows, line }: Sheet, column: number): number => {
  const others = new Set(table.states.map((state) => state.line).filter((other) => other !== line));
  return rows.filter((row) => others.has(row.line) && row.cells.has(column)).length;
};

/** Of the heading that it replaces, all but the numbers stay. */
function headingOf(drawn: Shape, { grid, isFlipped }: TableView, old = ''): string {
  const shape = isFlipped ? flipped(drawn, grid) : drawn;
  const numbers = [shape.x, shape.y, ...('radius' in shape ? [shape.radius] : [shape.width, shape.height])];
  const [word = '', ...rest] = old.split(':');
  return [word || ('radius' in shape ? 'eloc' : 'elo'), ...numbers, ...rest.slice(numbers.length)].join(':');
}

/** The cells that have to change for the table to have this region. */
export function cellsToSave({ table, rows, line }: Sheet, draft: Draft): CellChange[] {
  const old = table.regions.find(({ column }) => column === draft.column);
  const hasMoved = JSON.stringify(old?.shape) !== JSON.stringify(draft.shape);
  const heading = old && !hasMoved ? old.text : headingOf(draft.shape, table, old?.text);
  const twin = table.regions.find(({ text, column }) => text === heading && !cellAt(rows, line, column));
  // Past every cell, or a note beside the table would come under the new heading.
  const free = 1 + rows.reduce((last, { cells }) => Math.max(last, ...cells.keys()), 2);
  const column = (old ?? twin)?.column ?? free;
  const cell = cellAt(rows, line, column);
  const commands = /^execute\b/i.test(cell) && draft.target ? '' : cell.slice(targetOf(cell).length);
  return [
    { line: findEventsRow(rows)?.line ?? 1, column, text: heading },
    { line, column, text: draft.target + commands },
  ].filter((change) => change.text !== cellAt(rows, change.line, column));
}

/** Its heading goes too, unless another state uses that. */
export function cellsToRemove(sheet: Sheet, column: number): CellChange[] {
  const heading = otherUsers(sheet, column) ? undefined : findEventsRow(sheet.rows)?.line;
  return [sheet.line, ...(heading ? [heading] : [])].map((line) => ({ line, column, text: '' }));
}
