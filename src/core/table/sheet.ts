import type { CardFiles } from '../card/card-files';
import { decodeUntrimmedLines } from '../card/text';
import { LIMITS } from '../limits';
import { error, problemAt, quote, wholeFile, type Problem } from '../problem';
import { readCsv } from './csv';
import { Refusal, type Row } from './rows';

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean =>
  start.every((byte, at) => bytes[at] === byte);

export const isWorkbook = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b, 3, 4);

/** The content decides how it is read, since people rename files to change their type. */
export async function readRows(file: string, bytes: Uint8Array, problems: Problem[]): Promise<Row[]> {
  // Loaded only when needed, to keep start-up short.
  if (isWorkbook(bytes)) return (await import('./workbook')).readWorkbook(bytes);
  const lines = decodeUntrimmedLines(bytes);
  if (lines) return readCsv(file, lines, problems);
  const what = startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)
    ? 'an old Excel file, or is locked with a password'
    : 'neither plain text nor a workbook';
  throw new Refusal(
    error('not-text', `${quote(file)} is ${what}. Save it as CSV, or as .xlsx with no password.`),
  );
}

/** The rows of a CSV file, or of the table in a workbook. Null if it cannot be read. */
export async function readSheet(file: string, files: CardFiles, problems: Problem[]): Promise<Row[] | null> {
  try {
    const bytes = await files.bytes(file, LIMITS.tableBytes, 'a table');
    if (!(bytes instanceof Uint8Array)) throw new Refusal(bytes);
    return await readRows(file, bytes, problems);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    problems.push(problemAt(wholeFile(file), thrown.finding));
    return null;
  }
}
