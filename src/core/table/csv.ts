import Papa from 'papaparse';
import { problemAt, warning, type Problem } from '../problem';
import { endsInsideCommand } from './cell';
import { addCell, type Row } from './rows';

const MARKED_ROW = /^(?:[\s,;]|""){0,200}(?:"\s*(?:events|state)\s*"|events|state)[^\S\t]*([,;\t])/i;
/** What a spreadsheet saves after it has opened a table with the wrong separator. */
const ROW_IN_ONE_CELL = /^"(?:events|state)[,;\t].*"([,;\t])/i;
const LONGEST_CELL_LINES = 50;

/** The one that follows EVENTS and STATE most often, so that a title cannot mislead. */
function separatorOf(lines: string[]): string {
  const counts = new Map([[',', 0]]);
  let best = ',';
  for (const line of lines) {
    const separator = (MARKED_ROW.exec(line) ?? ROW_IN_ONE_CELL.exec(line))?.[1];
    if (!separator) continue;
    const count = (counts.get(separator) ?? 0) + 1;
    counts.set(separator, count);
    if (count >= (counts.get(best) ?? 0)) best = separator;
  }
  return best;
}

/** The cells of a row as they are written, quotes and spaces included. */
export function writtenCells(text: string, separator: string): string[] {
  const cells: string[] = [];
  let isOpen = false;
  for (const part of text.split(separator)) {
    cells.push(isOpen ? `${cells.pop() ?? ''}${separator}${part}` : part);
    if ((isOpen || part.trimStart().startsWith('"')) && part.split('"').length % 2 === 0) isOpen = !isOpen;
  }
  return cells;
}

/** Undefined if its quotes do not pair up. */
function splitQuoted(text: string, separator: string): string[] | undefined {
  // A quote opens a cell only as its first character, but people type a space after the separator.
  const tight = writtenCells(text, separator)
    .map((part) => (part.trimStart().startsWith('"') ? part.trimStart() : part))
    .join(separator);
  const { data, errors } = Papa.parse<string[]>(tight.trimEnd(), { delimiter: separator, newline: '\r' });
  return errors.length ? undefined : data[0];
}

/** The cells of the row that starts at `start`, and how many lines it takes: a quoted cell may hold line breaks. */
function readQuotedRow(lines: string[], start: number, separator: string): [string[], number] | undefined {
  let [text, quotes] = ['', 0];
  for (const [index, line] of lines.slice(start, start + LONGEST_CELL_LINES).entries()) {
    if (index && MARKED_ROW.test(line)) break;
    text += index ? `\n${line}` : line;
    quotes += line.split('"').length - 1;
    const isPaired = quotes % 2 === 0;
    const cells = isPaired || !index ? splitQuoted(text, separator) : undefined;
    if (cells || isPaired) return cells && [cells, index + 1];
  }
  return undefined;
}

/** A separator inside a command's brackets, as in `gpios(0;1)`, separates nothing. */
export function rejoinCommands(parts: string[], separator: string): string[] {
  const cells: string[] = [];
  for (let at = 0; at < parts.length; at++) {
    const from = at;
    while (endsInsideCommand(parts[at] ?? '')) {
      let next = at + 1;
      while (next < parts.length && !/[()]/.test(parts[next] ?? '')) next++;
      if (!/^[^(]*\)/.test(parts[next] ?? '')) break;
      at = next;
    }
    cells.push(parts.slice(from, at + 1).join(separator));
  }
  return cells;
}

/** One row of a CSV file. */
export interface CsvRecord {
  /** Its number in a spreadsheet. */
  line: number;
  /** The index of the first line that it takes, and how many it takes. */
  at: number;
  taken: number;
  separator: string;
  cells: string[];
  hasStrayQuote: boolean;
}

/** Row by row, so that a stray quote spoils no other row. */
export function* recordsOf(lines: string[]): Generator<CsvRecord> {
  // Excel hides this line, so it is not counted as a row.
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0]?.trimStart() ?? '')?.[1];
  const separator = declared && !/[\s"]/.test(declared) ? declared : separatorOf(lines);
  for (let [at, line] = [declared ? 1 : 0, 1]; at < lines.length; line++) {
    const text = lines[at] ?? '';
    const isPlain = !text.includes('"');
    const quoted = isPlain ? undefined : readQuotedRow(lines, at, separator);
    const [parts, taken] = quoted ?? [text.replaceAll('"', '').split(separator), 1];
    const cells = taken > 1 || text.includes('(') ? rejoinCommands(parts, separator) : parts;
    yield { line, at, taken, separator, cells, hasStrayQuote: !isPlain && !quoted };
    at += taken;
  }
}

/** Throws `Refusal`. */
export function readCsv(file: string, lines: string[], problems: Problem[]): Row[] {
  const rows: Row[] = [];
  for (const { line, at, cells, hasStrayQuote } of recordsOf(lines)) {
    if (hasStrayQuote && MARKED_ROW.test(lines[at] ?? '')) {
      const message =
        'a quotation mark in this row has no partner, so the row is read as if it had no quotes. Remove it, or close it.';
      problems.push(problemAt({ file, line }, warning('stray-quote', message)));
    }
    for (const [index, cell] of cells.entries()) addCell(rows, line, index + 1, cell);
  }
  return rows;
}
