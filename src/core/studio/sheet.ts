import { foldFileName } from '../card/names';
import { findEventsRow } from '../table/outline';
import type { ControlSource } from './editable';
import { refuse, type Step } from './steps';
import type { StateView, TableView } from './views';

export const isSameName = (a: string, b: string): boolean => foldFileName(a) === foldFileName(b);

/** A table's cells, and the steps that have been taken on them. No step may follow one that adds, moves or removes a row. */
export class Sheet {
  readonly steps: Step[] = [];
  readonly eventsLine: number;
  /** That of the states' names. */
  readonly nameColumn: number;
  private readonly rows: Map<number, Map<number, string>>;

  constructor(
    readonly table: TableView,
    source: Extract<ControlSource, { rows: unknown }>,
  ) {
    this.rows = new Map(source.rows.map(({ line, cells }) => [line, new Map(cells)]));
    const events = findEventsRow(Array.from(this.rows, ([line, cells]) => ({ line, cells })));
    this.eventsLine = events?.line ?? 1;
    this.nameColumn = (events?.cells.keys().next().value ?? 1) + 1;
  }

  /** Past every cell, or a note beside the table would come under a new heading. */
  get freeColumn(): number {
    const lines = [this.eventsLine, ...this.table.states.map(({ line }) => line)];
    return (
      1 +
      lines.reduce((last, line) => Math.max(last, ...(this.rows.get(line)?.keys() ?? [])), this.nameColumn)
    );
  }

  /** From left to right. */
  get headings(): [column: number, text: string][] {
    const all = [...(this.rows.get(this.eventsLine) ?? [])];
    return all.filter(([column]) => column > this.nameColumn).sort(([a], [b]) => a - b);
  }

  cell(line: number, column: number): string {
    return this.rows.get(line)?.get(column) ?? '';
  }

  /** The last row that begins with this word. */
  lineOf(word: string): number | undefined {
    return [...this.rows.keys()].findLast((line) => isSameName(this.cell(line, this.nameColumn - 1), word));
  }

  /** The same state, in this version of the table. */
  state({ name, layer }: Pick<StateView, 'name' | 'layer'>): StateView {
    const found = this.table.states.findLast((state) => state.layer === layer && state.name === name);
    return found ?? refuse(`it no longer has the state ${name}`);
  }

  /** Read from the cells, so that one with a mistake can be mended. */
  eventsOf({ line }: StateView): { column: number; heading: string; text: string }[] {
    return this.headings.flatMap(([column, heading]) => {
      const text = this.cell(line, column);
      return text ? { column, heading, text } : [];
    });
  }

  usersOf(column: number): StateView[] {
    return this.table.states.filter(({ line }) => this.cell(line, column));
  }

  set(line: number, column: number, text: string): void {
    if (text === this.cell(line, column)) return;
    if (text) this.rows.get(line)?.set(column, text);
    else this.rows.get(line)?.delete(column);
    this.steps.push({ do: 'set', line, column, text });
  }

  /** Its heading goes too, unless another state uses that. */
  clear(line: number, column: number): void {
    this.set(line, column, '');
    if (!this.usersOf(column).length) this.set(this.eventsLine, column, '');
  }

  /** Moves a column of the events and the states. Other rows may hold lists, and stay as they are. */
  moveColumn(column: number, to: number): void {
    const way = Math.sign(column - to);
    const isBetween = (at: number): boolean => at >= Math.min(column, to) && at <= Math.max(column, to);
    for (const line of way ? [this.eventsLine, ...this.table.states.map((state) => state.line)] : []) {
      const cells = [...(this.rows.get(line) ?? [])];
      if (!cells.some(([at]) => isBetween(at))) continue;
      this.rows.set(
        line,
        new Map(cells.map(([at, text]) => [at === column ? to : isBetween(at) ? at + way : at, text])),
      );
      this.steps.push({ do: 'shift', line, column, to });
    }
  }
}
