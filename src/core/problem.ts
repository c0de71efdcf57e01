/** `error`: something that the card names will not play. */
export type Severity = 'error' | 'warning' | 'note';

/** What is wrong, before it is known where. The message holds the cause and the likely fix. */
export interface Finding {
  severity: Severity;
  code: string;
  message: string;
}

/** A place on the card. Lines count from 1. */
export interface Place {
  file: string;
  line: number | null;
}

export interface Problem extends Finding, Place {
  column: number | null;
}

const finding =
  (severity: Severity) =>
  (code: string, message: string): Finding => ({ severity, code, message });

export const error = finding('error');
export const warning = finding('warning');
export const note = finding('note');

export const wholeFile = (file: string): Place => ({ file, line: null });

/** The place of a problem that concerns the card as a whole. */
export const WHOLE_CARD = wholeFile('.');

export function problemAt({ file, line }: Place, { severity, code, message }: Finding): Problem {
  return { severity, code, file, line, column: null, message };
}

export function describePlace({ file, line }: Place): string {
  if (file === WHOLE_CARD.file) return 'the card';
  return line === null ? file : `${file}, line ${line}`;
}

export function describeProblem(problem: Problem): string {
  return `${problem.severity}: ${describePlace(problem)}: ${problem.message}`;
}

const LONGEST_QUOTE = 120;

/** A user's text inside a message, cut short so that one bad line cannot flood a log. */
export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}"`;
}

export function causeOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
