import { useEffect, useMemo, useState } from 'preact/hooks';
import {
  cellsToRemove,
  cellsToSave,
  regionsOf,
  type Draft,
  type Sheet,
} from '../../../core/studio/region-cells';
import type { StateView } from '../../../core/studio/views';
import type { CellChange } from '../../../core/table/csv-edit';
import { changeCard, tellPreview, type Studio } from '../page/connection';
import type { Tool } from './shapes';

/** The drawing of regions on one state. */
export interface Drawing extends Sheet {
  state: StateView;
  isWorkbook: boolean;
  regions: ReturnType<typeof regionsOf>;
  draft: Draft | undefined;
  /** What saving the draft would change. */
  cells: CellChange[];
  tool: Tool;
  remark: { text: string; isRefusal: boolean } | undefined;
  setTool: (tool: Tool) => void;
  setDraft: (draft: Draft | undefined) => void;
  save: () => void;
  remove: () => void;
}

/** Undefined unless a table is playing. While `isOn`, the preview is held in its state. */
export function useDrawing({ card, live }: Studio, isOn: boolean): Drawing | undefined {
  const [held, setHeld] = useState<{ draft: Draft; stamp: string }>();
  const [tool, setTool] = useState<Tool>('rectangle');
  const [remark, setRemark] = useState<Drawing['remark']>();
  const table = card.shows.filter((show) => show.kind === 'table').find(({ file }) => file === live.show);
  const source = card.sources.find(({ file }) => file === table?.file);
  const state = table?.states.find(({ line, layer }) => !layer && line === live.places[0]?.line);
  const rows = useMemo(
    () =>
      source && 'rows' in source
        ? source.rows.map(({ line, cells }) => ({ line, cells: new Map(cells) }))
        : [],
    [source?.stamp],
  );
  useEffect(() => {
    if (!isOn) tellPreview({ do: 'release' });
    else if (table && state)
      tellPreview({ do: 'hold', show: table.file, place: { file: table.file, line: state.line } });
    setHeld(undefined);
    setRemark(undefined);
  }, [isOn, isOn && state?.name, isOn && table?.file]);
  if (!table || !state || !source || !('rows' in source)) return undefined;

  const sheet = { table, rows, line: state.line };
  const cells = held ? cellsToSave(sheet, held.draft) : [];
  async function write(
    changes: CellChange[],
    { file, stamp }: { file: string; stamp: string },
  ): Promise<void> {
    const refusal = await changeCard({ do: 'save', file, stamp: held?.stamp ?? stamp, cells: changes });
    const hasChanged = held?.stamp !== stamp;
    // Its column may be another's by now, but a new region has none, and can be tried again.
    const kept = refusal && held && (!hasChanged || held.draft.column === null);
    setHeld(kept ? { ...held, stamp } : undefined);
    const advice = !hasChanged
      ? ''
      : kept
        ? ' Look at the new version, and save again.'
        : ' Choose the region again.';
    setRemark({ text: refusal ? refusal + advice : `Saved into ${file}.`, isRefusal: refusal !== null });
  }
  return {
    ...{ ...sheet, state, cells, tool, setTool, remark },
    isWorkbook: source.isWorkbook,
    regions: regionsOf(sheet),
    draft: held?.draft,
    setDraft(draft) {
      setHeld(
        (old) => draft && { draft, stamp: old?.draft.column === draft.column ? old.stamp : source.stamp },
      );
      setRemark(undefined);
    },
    save: () => void write(cells, source),
    remove: () => void write(cellsToRemove(sheet, held?.draft.column ?? 0), source),
  };
}
