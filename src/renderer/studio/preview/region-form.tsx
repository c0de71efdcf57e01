import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { cellName } from '../../../core/problem';
import { otherUsers, type Draft } from '../../../core/studio/region-cells';
import type { CellChange } from '../../../core/table/csv-edit';
import { tellPreview } from '../page/connection';
import { Choice, counted } from '../page/parts';
import type { Drawing } from './drawing';
import { spanned } from './shapes';

const NAMES: Record<string, string> = { x: 'X', y: 'Y', width: 'Width', height: 'Height', radius: 'Radius' };

function ToCopy({ change }: { change: CellChange }): VNode {
  const [copied, setCopied] = useState('');
  const { text } = change;
  const label = `Cell ${cellName({ file: '', ...change })}`;
  return (
    <>
      <label class="field wide">
        <span>{label}</span>
        <input readOnly value={text} />
      </label>
      <button
        type="button"
        aria-label={`Copy ${label}`}
        onClick={() => void navigator.clipboard.writeText(text).then(() => setCopied(text))}
      >
        {copied === text ? 'Copied' : 'Copy'}
      </button>
    </>
  );
}

function DraftFields({ drawing, draft }: { drawing: Drawing; draft: Draft }): VNode {
  const { table, cells, isWorkbook, setDraft } = drawing;
  const names = [
    ...new Set([
      ...table.states.filter(({ layer }) => !layer).map(({ name }) => name),
      'restart',
      'stop',
      draft.target,
    ]),
  ];
  const targets = names.map(
    (name) => [name, name || (draft.column ? 'no other state' : 'Choose a state…')] as const,
  );
  const number = ([key, value]: [string, number]): VNode => (
    <label class="field">
      <span>{NAMES[key]}</span>
      <input
        type="number"
        step="any"
        required
        min={key.length > 1 ? 1 : undefined}
        value={value}
        onChange={({ currentTarget: { valueAsNumber } }) =>
          Number.isFinite(valueAsNumber) &&
          setDraft({ ...draft, shape: { ...draft.shape, [key]: valueAsNumber } })
        }
      />
    </label>
  );
  const save = (event: Event): void => {
    event.preventDefault();
    if (!isWorkbook) drawing.save();
  };
  return (
    <form onSubmit={save}>
      <div class="row fields">
        {(Object.entries(draft.shape) as [string, number][]).map(number)}
        <Choice
          label="Leads to"
          isLabelShown
          value={draft.target}
          options={targets}
          onChange={(target) => setDraft({ ...draft, target })}
        />
      </div>
      <div class="row fields">
        {isWorkbook ? (
          cells.map((change) => <ToCopy change={change} />)
        ) : (
          <>
            <button class="primary" disabled={!cells.length || (!draft.column && !draft.target)}>
              Save
            </button>
            {draft.column && (
              <button type="button" onClick={drawing.remove}>
                Remove
              </button>
            )}
          </>
        )}
        <button type="button" onClick={() => setDraft(undefined)}>
          Cancel
        </button>
      </div>
    </form>
  );
}

function hintFor(drawing: Drawing): string {
  const { draft, isWorkbook, table } = drawing;
  if (!draft)
    return 'Drag on the picture to draw a region, or click one to change it. The card stays in this state meanwhile.';
  if (isWorkbook) return `The studio does not write workbooks. Paste these into ${table.file}, and save it.`;
  const others = draft.column ? otherUsers(drawing, draft.column) : 0;
  if (others) return `Moving this region moves it in ${counted(others, 'other state')} too.`;
  return `Drag it or its handles, or move it with the arrow keys. The grid is ${table.grid.width} by ${table.grid.height}.`;
}

export function RegionForm({ drawing }: { drawing: Drawing }): VNode {
  const { table, state, draft, tool, remark } = drawing;
  const { file, grid } = table;
  const at = (share: number): { x: number; y: number } => ({ x: grid.width * share, y: grid.height * share });
  const add = (): void =>
    drawing.setDraft({
      column: null,
      target: '',
      shape: spanned(tool, at(tool === 'circle' ? 0.5 : 0.4), at(0.6), grid),
    });
  return (
    <section class="panel region-form" aria-label="Regions">
      <div class="row fields">
        <Choice
          label="State"
          isLabelShown
          value={state.line}
          options={table.states.filter(({ layer }) => !layer).map(({ line, name }) => [line, name])}
          onChange={(line) => tellPreview({ do: 'hold', show: file, place: { file, line } })}
        />
        <Choice
          label="Shape"
          isLabelShown
          value={tool}
          options={[
            ['rectangle', 'Rectangle'],
            ['circle', 'Circle'],
          ]}
          onChange={drawing.setTool}
        />
        <button onClick={add}>Add region</button>
      </div>
      {draft && <DraftFields drawing={drawing} draft={draft} />}
      <p role="status" class={remark?.isRefusal ? 'refusal' : 'quiet'}>
        {remark?.text ?? hintFor(drawing)}
      </p>
    </section>
  );
}
