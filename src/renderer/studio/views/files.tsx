import type { VNode } from 'preact';
import { csvText } from '../../../core/csv-text';
import { cellName, type Place, type Problem } from '../../../core/problem';
import type { ControlSource } from '../../../core/studio/editable';
import type { Step } from '../../../core/studio/steps';
import type { Studio } from '../page/connection';
import { edit } from '../page/editing';
import { Act, Field } from '../page/fields';
import { Choice } from '../page/parts';
import { SourceView } from './source';

type Props = Studio & { problems: Problem[]; sought: Place | undefined; seek: (place: Place) => void };

function textAt(source: ControlSource, line: number, column: number): string {
  if ('lines' in source) return source.lines[line - 1]?.trim() ?? '';
  return source.rows.find((row) => row.line === line)?.cells.find(([at]) => at === column)?.[1] ?? '';
}

/** The card's CSV table ranks above its workbook, which is left as it is. */
function goOnInCsv({ rows }: Extract<ControlSource, { rows: unknown }>): Promise<boolean> {
  const table = Array.from({ length: rows.at(-1)?.line ?? 0 }, (): string[] => []);
  for (const { line, cells } of rows)
    for (const [column, text] of cells) (table[line - 1] ??= [])[column - 1] = text;
  const text = csvText(table.map((cells) => Array.from(cells, (cell: string | undefined) => cell ?? '')));
  return edit('copied the workbook into autoplay.csv', () => [{ file: 'autoplay.csv', stamp: null, text }]);
}

/** The card's control files, in which any one line or cell can be changed. */
export function FilesView({ card: { sources }, problems, sought, seek }: Props): VNode | null {
  const source = sources.find(({ file }) => file === sought?.file) ?? sources[0];
  if (!source) return null;
  const { file } = source;
  const [line, column] = [
    sought?.file === file ? sought.line : null,
    ('rows' in source && sought?.column) || 1,
  ];
  const name = 'rows' in source ? `Cell ${cellName({ file, line, column })}` : `Line ${line ?? ''}`;
  const change = (verb: string, step: Step): unknown =>
    edit(`${verb} line ${step.line} of ${file}`, (now) => [
      { file, stamp: now.sources.find((one) => one.file === file)?.stamp ?? '', steps: [step] },
    ]);
  const workbook = 'rows' in source && source.isWorkbook ? source : undefined;
  return (
    <>
      <div class="bar minor">
        <Choice
          label="File"
          value={file}
          options={sources.map((one) => [one.file, one.file])}
          onChange={(other) => seek({ file: other, line: null })}
        />
        {line && !workbook ? (
          <>
            <b>{name}</b>
            <Field
              key={name}
              isWide
              isLabelHidden
              label={name}
              value={textAt(source, line, column)}
              onCommit={(text) => change('changed', { do: 'set', line, column, text })}
            />
            <Act onAct={() => change('inserted', { do: 'insert', line, cells: [''] })}>Insert above</Act>
            <Act onAct={() => change('removed', { do: 'remove', line })}>Remove line</Act>
          </>
        ) : (
          <span class="quiet">
            {workbook
              ? 'The studio does not write workbooks.'
              : `Click a ${'rows' in source ? 'cell' : 'line'} to change it.`}
          </span>
        )}
        {workbook && /^autoplay\.xlsx$/i.test(file) && (
          <Act onAct={() => goOnInCsv(workbook)}>Go on in CSV</Act>
        )}
      </div>
      <SourceView source={source} marked={sought} problems={problems} mark={seek} />
    </>
  );
}
