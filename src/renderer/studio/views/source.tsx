import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { columnName, type Place, type Problem } from '../../../core/problem';
import type { ControlSource } from '../../../core/studio/editable';
import { useFollow } from '../page/parts';

interface Props {
  source: ControlSource;
  /** The line or cell that is lit, and kept in view. */
  marked: Place | undefined;
  problems: Problem[];
  mark?: (place: Place) => void;
}

const MOST_ROWS = 2000;
const MOST_CELLS = 30_000;

/** Of a long file, only the part around the marked line is drawn. */
function around<Row>(rows: Row[], at: number, most: number): Row[] {
  const half = Math.ceil(most / 2);
  const start = rows.length > most ? Math.max(0, Math.round(at / half) - 1) * half : 0;
  return rows.slice(start, start + most);
}

type SheetRow = Extract<ControlSource, { rows: unknown }>['rows'][0];

/** An empty row is left out, unless it is the marked one. */
const withLine = (rows: SheetRow[], line: number | null): SheetRow[] =>
  line === null || rows.some((row) => row.line === line)
    ? rows
    : [...rows, { line, cells: [] }].sort((a, b) => a.line - b.line);

/** A file of the card: a table as a spreadsheet shows it, and any other as numbered lines. */
export function SourceView({ source, marked, problems, mark }: Props): VNode {
  const own = problems.filter(({ file }) => file === source.file);
  const { line: markedLine, column: markedColumn } =
    marked?.file === source.file ? marked : { line: null, column: null };
  const scroller = useFollow<HTMLDivElement>(source.file, markedLine, markedColumn, marked);
  const drawn = useMemo(() => {
    const found = new Map(
      own.toReversed().map((problem) => [`${problem.line ?? ''} ${problem.column ?? ''}`, problem]),
    );
    const marks = (line: number, column?: number): object => {
      const problem = found.get(`${line} ${column ?? ''}`);
      const isMarked = line === markedLine && (column ?? null) === (markedColumn ?? null);
      return { class: problem?.severity, title: problem?.message, 'aria-current': isMarked || undefined };
    };
    const all =
      'rows' in source
        ? withLine(source.rows, markedLine)
        : source.lines.map((text, at) => ({ line: at + 1, cells: [[1, text] as [number, string]] }));
    const columns = Array.from(
      { length: all.reduce((most, { cells }) => Math.max(most, cells.at(-1)?.[0] ?? 0), 1) },
      (_, at) => at + 1,
    );
    const rows = around(
      all,
      all.findIndex(({ line }) => line === markedLine),
      Math.min(MOST_ROWS, Math.floor(MOST_CELLS / columns.length)),
    );
    return (
      <table class={'rows' in source ? 'sheet' : 'code'}>
        {rows.length < all.length && (
          <caption>
            Rows {rows[0]?.line} to {rows.at(-1)?.line} of a longer file
          </caption>
        )}
        {'rows' in source && (
          <thead>
            <tr>
              <td />
              {columns.map((column) => (
                <th>{columnName(column)}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map(({ line, cells }) => {
            const texts = new Map(cells);
            // As in a spreadsheet, a lone note runs on over the cells beside it.
            const isNote = cells.length === 1 && texts.has(1) && markedLine !== line;
            return (
              <tr key={line} {...marks(line)}>
                <th>{line}</th>
                {(isNote ? [1] : columns).map((column) => (
                  <td
                    colSpan={isNote ? columns.length : 1}
                    {...marks(line, column)}
                    onClick={() =>
                      mark?.({ file: source.file, line, column: 'rows' in source ? column : null })
                    }
                  >
                    {texts.get(column)}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    );
  }, [source, markedLine, markedColumn, own.length]);
  return (
    <div class="source" role="region" aria-label={source.file} tabIndex={0} ref={scroller}>
      {drawn}
    </div>
  );
}
