import Papa from 'papaparse';

/** What a spreadsheet would run as a formula. A negative number is only a number. */
const FORMULA = /^(?!-\d+(\.\d+)?$)\s*[=+\-@]|^[\t\r]/;

/** Rows as a CSV file in which users' text stays text. */
export function csvText(rows: (string | number)[][]): string {
  const text = rows.length ? `${Papa.unparse(rows, { escapeFormulae: FORMULA })}\r\n` : '';
  // Excel needs the mark to read accents; other readers trip over it, so plain text goes without.
  return /^\p{ASCII}*$/u.test(text) ? text : `\ufeff${text}`;
}
