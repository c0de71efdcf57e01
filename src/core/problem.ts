import { withoutSecrets } from './secrets';

/** `error`: something that the card names will not play. */
export type Severity = 'error' | 'warning' | 'note';

/** What is wrong, before it is known where. The message holds the cause and the likely fix. */
export interface Finding {
  severity: Severity;
  code: string;
  message: string;
}

/** A place on the card. Lines and columns count from 1; a place with a column is a table's cell. */
export interface Place {
  file: string;
  line: number | null;
  column?: number | null;
}

export interface Problem extends Finding, Place {
  column: number | null;
  /** As a spreadsheet names it, such as `D7`. */
  cell?: string;
}

export type Report = (finding: Finding) => void;

const finding =
  (severity: Severity) =>
  (code: string, message: string): Finding => ({ severity, code, message });

export const error = finding('error');
export const warning = finding('warning');
export const note = finding('note');

export const wholeFile = (file: string): Place => ({ file, line: null });

/** The place of a problem that concerns the card as a whole. */
export const WHOLE_CARD = wholeFile('.');

export function columnName(column: number): string {
  const letter = String.fromCharCode(65 + ((column - 1) % 26));
  return column > 26 ? columnName(Math.floor((column - 1) / 26)) + letter : letter;
}

export const cellName = ({ line, column }: Place): string => `${columnName(column ?? 1)}${line ?? ''}`;

export function problemAt(place: Place, { severity, code, message }: Finding): Problem {
  const { file, line, column = null } = place;
  return { severity, code, file, line, column, ...(column ? { cell: cellName(place) } : {}), message };
}

export const reportAt =
  (place: Place, problems: Problem[]): Report =>
  (finding) =>
    problems.push(problemAt(place, finding));

export function describePlace(place: Place): string {
  const { file, line, column } = place;
  if (file === WHOLE_CARD.file) return 'the card';
  if (column) return `${file}, cell ${cellName(place)}`;
  return line === null ? file : `${file}, line ${line}`;
}

export function describeProblem(problem: Problem): string {
  return `${problem.severity}: ${describePlace(problem)}: ${problem.message}`;
}

const LONGEST_QUOTE = 120;

/** A user's text inside a message, cut short so that one bad line cannot flood a log. */
export function quote(written: string): string {
  // Before it is cut, or half a password would be left.
  const text = withoutSecrets(written);
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}"`;
}

export function causeOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export const isSameLine = (a: Place, b: Place): boolean => a.file === b.file && a.line === b.line;

export const counted = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? '' : 's'}`;
