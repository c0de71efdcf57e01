import { encodeLike } from '../card/same-encoding';
import { decodeText, decodeUntrimmedLines, LINE_END } from '../card/text';
import { readCsv, recordsOf, rejoinCommands, writtenCells } from '../table/csv';

/** Lines and columns count from 1, as they stand after the steps before. A line of plain text is one cell. */
export type Step =
  | { do: 'set'; line: number; column: number; text: string }
  | { do: 'insert'; line: number; cells: string[] }
  | { do: 'remove'; line: number }
  /** `to` is where it ends up. */
  | { do: 'move'; line: number; to: number }
  /** Moves one cell along its row. */
  | { do: 'shift'; line: number; column: number; to: number };

interface Row {
  written: string;
  end: string;
  /** As they are to be read. */
  cells: string[];
  hasStrayQuote?: boolean;
}

export function refuse(why: string): never {
  throw new Error(why);
}

function cellsIn(bytes: Uint8Array, isTable: boolean): string[][] {
  const lines = decodeUntrimmedLines(bytes) ?? refuse('it is not plain text');
  if (!isTable) return lines.map((line) => [line.trim()]);
  const rows: string[][] = [];
  for (const { line, cells } of readCsv('', lines, []))
    for (const [column, text] of cells) (rows[line - 1] ??= [])[column - 1] = text;
  return rows;
}

const gistOf = (rows: string[][]): string =>
  rows
    .flatMap((cells, line) => cells.flatMap((text, at) => (text ? `${line} ${at} ${text}` : [])))
    .join('\n');

function moveIn(items: unknown[], from: number, to: number): void {
  items.splice(to - 1, 0, ...items.splice(from - 1, 1));
}

function shifted(cells: string[], from: number, to: number): string[] {
  const padded = Array.from({ length: Math.max(cells.length, from, to) }, (_, at) => cells[at] ?? '');
  moveIn(padded, from, to);
  while (padded.length > cells.length && padded.at(-1) === '') padded.pop();
  return padded;
}

/** A text file as rows that keep how they were written. */
class Rows {
  readonly rows: Row[] = [];
  /** A `sep=` line, and what a DOS editor puts last. */
  private readonly around: [string, string];
  private readonly lineEnd: string;
  /** Undefined unless it is a table. */
  private separator: string | undefined;

  constructor(bytes: Uint8Array, isTable: boolean) {
    const [text, cells] = [decodeText(bytes), cellsIn(bytes, isTable)];
    let { length } = text;
    while (length && '\0\x1a'.includes(text.charAt(length - 1))) length--;
    // Lines and their ends, by turns.
    const parts = text.slice(0, length).split(new RegExp(`(${LINE_END.source})`));
    const lines = decodeUntrimmedLines(bytes) ?? [];
    const records = isTable
      ? [...recordsOf(lines)]
      : lines.map((_, at) => ({ at, taken: 1, hasStrayQuote: false, separator: undefined }));
    for (const [index, { at, taken, hasStrayQuote, separator }] of records.entries()) {
      const last = 2 * (at + taken) - 1;
      const written = parts.slice(2 * at, last).join('');
      this.rows.push({ written, end: parts[last] ?? '', cells: cells[index] ?? [], hasStrayQuote });
      this.separator = separator;
    }
    this.around = [parts.slice(0, 2 * (records[0]?.at ?? 0)).join(''), text.slice(length)];
    this.lineEnd = parts[1] ?? '\r\n';
  }

  get text(): string {
    const { rows, around, lineEnd } = this;
    const ended = rows.map(({ written, end }, at) =>
      at < rows.length - 1 ? written + (end || lineEnd) : written,
    );
    return around.join(ended.join(''));
  }

  take(step: Step): void {
    const { rows } = this;
    if (step.do === 'insert') {
      const written = step.cells.map((text) => this.write(text)).join(this.separator);
      rows.splice(step.line - 1, 0, { written, end: '', cells: step.cells.map((text) => text.trim()) });
      return;
    }
    const row = rows[step.line - 1] ?? refuse(`it has no line ${step.line}`);
    if (step.do === 'remove') rows.splice(step.line - 1, 1);
    else if (step.do === 'move') moveIn(rows, step.line, step.to);
    else if (step.do === 'shift') {
      row.written = shifted(this.split(row), step.column, step.to).join(this.separator);
      row.cells = shifted(row.cells, step.column, step.to);
    } else if ((row.cells[step.column - 1] ?? '') !== step.text.trim()) {
      const written = this.split(row);
      written[step.column - 1] = this.write(step.text, written[step.column - 1]);
      row.written = written.join(this.separator);
      row.cells[step.column - 1] = step.text.trim();
    }
  }

  private split({ written, hasStrayQuote }: Row): string[] {
    const { separator } = this;
    if (!separator) return [written];
    return rejoinCommands(
      hasStrayQuote ? written.split(separator) : writtenCells(written, separator),
      separator,
    );
  }

  /** It keeps the indent and the quotes of the `old` one. */
  private write(text: string, old = ''): string {
    const { separator } = this;
    const isQuoted =
      separator && (old.trimStart().startsWith('"') || text.includes('"') || text.includes(separator));
    return (/^[ \t]*/.exec(old)?.[0] ?? '') + (isQuoted ? `"${text.replaceAll('"', '""')}"` : text);
  }
}

/** Changes no byte that it need not. The result is read back as the player would read it. Throws why it cannot be done. */
export function takeSteps(original: Uint8Array, steps: Step[], isTable: boolean): Uint8Array {
  const file = new Rows(original, isTable);
  for (const step of steps) file.take(step);
  const bytes =
    encodeLike(original, file.text) ??
    refuse('its encoding lacks one of these letters. Save it as UTF-8, and try again');
  if (gistOf(cellsIn(bytes, isTable)) !== gistOf(file.rows.map(({ cells }) => cells)))
    refuse('that would change other parts of it too. Look for a quote or a bracket that is not closed');
  return bytes;
}
