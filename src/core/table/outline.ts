import { readArgument } from '../card/arguments';
import { kindByName } from '../card/names';
import { closest, MOST_SUGGESTIONS } from '../card/suggest';
import { LIMITS } from '../limits';
import {
  columnName,
  error,
  quote,
  reportAt,
  warning,
  wholeFile,
  type Place,
  type Problem,
  type Report,
} from '../problem';
import { namesAnEvent, parseHeading } from './headings';
import { defaultSetup, KEYWORDS, LIST_KEYWORDS, PLAYLIST_KEYWORDS, type Setup } from './keywords';
import type { Row } from './rows';
import type { Heading } from './table';

/** A sheet with its rows told apart. */
export interface Outline {
  setup: Setup;
  /** By column. Null for a heading that could not be read. */
  headings: Map<number, Heading | null>;
  /** The column of the states' names. The events are to its right. */
  nameColumn: number;
  stateRows: { row: Row; layer: number }[];
  /** The rows that are read as lines of a playlist. */
  lines: { text: string; place: Place }[];
}

const MARKERS = ['EVENTS', 'STATE', 'NEXT', 'END'];

const firstCell = ({ cells }: Row): [number, string] => cells.entries().next().value ?? [1, ''];
const startsWith = (row: Row, marker: string): boolean => firstCell(row)[1].toUpperCase() === marker;

/** The last one before the states, since a title may read "Events" too. */
export function findEventsRow(rows: Row[]): Row | undefined {
  let found: Row | undefined;
  for (const row of rows) {
    if (found && startsWith(row, 'STATE') && row.cells.size > 1) break;
    if (startsWith(row, 'EVENTS')) found = row;
  }
  return found;
}

function explainNoEvents(rows: Row[]): string {
  const firsts = rows.slice(0, 1000).map((row) => firstCell(row)[1]);
  if (firsts.some((text) => /^events\s*[,;\t|]/i.test(text)))
    return 'Each row seems to be in a single cell. Split the text into columns, and save it again.';
  const slip = closest('EVENTS', firsts);
  return slip
    ? `Is ${quote(slip)} meant to be EVENTS?`
    : 'Above the states, add a row with EVENTS in column A and the events from column C on.';
}

/** The cell that seems to be meant as EVENTS, or else that of the first state, which the row belongs above. */
function placeOfMissingEvents(file: string, rows: Row[]): Place {
  const top = rows.slice(0, 1000);
  const slip = closest(
    'EVENTS',
    top.map((row) => firstCell(row)[1]),
  );
  const row = top.find((one) => firstCell(one)[1] === slip) ?? top.find((one) => startsWith(one, 'STATE'));
  return row ? { file, line: row.line, column: firstCell(row)[0] } : wholeFile(file);
}

function readHeadings(
  file: string,
  { line, cells }: Row,
  nameColumn: number,
  problems: Problem[],
): Outline['headings'] {
  const headings: Outline['headings'] = new Map();
  for (const [column, text] of cells) {
    const place = { file, line, column };
    const report = reportAt(place, problems);
    if (column > nameColumn) {
      const trigger = parseHeading(text, cells.get(column - 1) ?? '', report);
      headings.set(column, trigger ? { trigger, text, place } : null);
    } else if (column === nameColumn && namesAnEvent(text)) {
      const fix = `Move the headings one cell to the right, so that they start in column ${columnName(column + 1)}.`;
      report(
        error(
          'misplaced-heading',
          `the cell after EVENTS must be empty, as it stands above the states' names. ${fix}`,
        ),
      );
    }
  }
  return headings;
}

function cellsFrom({ cells }: Row, column: number): string[] {
  const texts: string[] = [];
  for (let text; (text = cells.get(column + texts.length));) texts.push(text);
  return texts;
}

/** Most unknown rows are the author's notes. Gives what to say of one that looks like a slip. */
function explainUnknownRow(word: string, value: string): string | undefined {
  if (/^(rem\b|[#'/;])/i.test(word)) return undefined;
  if (kindByName(word) || kindByName(value)) return 'A state needs STATE in the cell before its name.';
  const meant =
    word && value ? closest(word, [...MARKERS, ...KEYWORDS.keys(), ...PLAYLIST_KEYWORDS.keys()]) : undefined;
  return meant && `Is ${quote(word)} meant to be ${meant}?`;
}

/** Null if there is no table here. */
export function readOutline(file: string, rows: Row[], problems: Problem[]): Outline | null {
  const refuse = (place: Place, code: string, message: string): null => {
    reportAt(place, problems)(error(code, message));
    return null;
  };
  const events = findEventsRow(rows);
  if (!events)
    return refuse(
      placeOfMissingEvents(file, rows),
      'no-events',
      `there is no EVENTS row, so this table is not played. ${explainNoEvents(rows)}`,
    );
  const [markerColumn] = firstCell(events);
  const nameColumn = markerColumn + 1;
  const outline: Outline = {
    setup: defaultSetup(),
    headings: readHeadings(file, events, nameColumn, problems),
    nameColumn,
    stateRows: [],
    lines: [],
  };

  let [layer, slips] = [0, 0];
  for (const row of rows) {
    const [word = '', value = ''] = [row.cells.get(markerColumn), row.cells.get(nameColumn)];
    const marker = word.toUpperCase();
    const reportIn = (column: number): Report => reportAt({ file, line: row.line, column }, problems);
    const ignore = (why: string): void =>
      reportIn(markerColumn)(warning('ignored-row', `this row is ignored. ${why}`));
    const keyword = KEYWORDS.get(marker);
    const isBelow = row.line > events.line;
    if (marker === 'END' && isBelow) break;
    const joint = LIST_KEYWORDS.includes(marker) ? ',' : PLAYLIST_KEYWORDS.get(marker);
    const text = joint ? cellsFrom(row, nameColumn).join(joint) : value;
    // With nothing after it, such a word is an author's heading.
    if (joint && !text && word !== 'CLOCK') continue;
    if (keyword) readArgument(marker, keyword, text, reportIn(nameColumn), 'row')?.(outline.setup, layer);
    else if (joint)
      outline.lines.push({
        text: `${word} ${text}`.trim(),
        place: { file, line: row.line, column: nameColumn },
      });
    else if (marker === 'STATE' && isBelow && value) outline.stateRows.push({ row, layer });
    else if (marker === 'STATE') {
      if (row.cells.size > 1)
        ignore(isBelow ? 'Name a file in the cell after STATE.' : 'Move it below the EVENTS row.');
    } else if (marker === 'EVENTS') {
      if (isBelow) ignore('A file has one EVENTS row, which parallel tables share.');
    } else if (marker === 'NEXT') {
      if (outline.stateRows.at(-1)?.layer === layer && ++layer === LIMITS.parallelTables) {
        const message = `at most ${LIMITS.parallelTables} tables run at once, so the rest of the file is ignored. Remove a table.`;
        reportIn(markerColumn)(error('too-many-tables', message));
        break;
      }
    } else if (slips < MOST_SUGGESTIONS && (isBelow || word)) {
      const why = explainUnknownRow(word, value);
      if (why) slips++;
      if (why) ignore(why);
    }
  }
  if (outline.stateRows.length) return outline;
  const message =
    'there is no state, so this table is not played. Below this row, add one with STATE and the name of a file.';
  return refuse({ file, line: events.line, column: markerColumn }, 'no-states', message);
}
