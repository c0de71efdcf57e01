import { useMemo, useRef, useState } from 'preact/hooks';
import { foldName } from '../../../core/card/names';
import type { Shape } from '../../../core/stage/regions';
import type { CellParts } from '../../../core/studio/cell-parts';
import { regionsOf, saveRegion, type Region, type RegionChange } from '../../../core/studio/region-edits';
import type { Sheet } from '../../../core/studio/sheet';
import type { StateView } from '../../../core/studio/views';
import { NO_PARTS } from '../editors/cell-fields';
import type { Studio } from '../page/connection';
import { editTable, sheetOf } from '../page/editing';
import type { Tool } from './shapes';
import type { Piece, Pieces } from './surface';

export type RegionPiece = Piece & Pick<Region, 'parts' | 'labels' | 'others'>;

/** The drawing of regions on the state that plays. */
export interface Regions extends Pieces {
  sheet: Sheet;
  state: StateView;
  chosen: RegionPiece | undefined;
  setTool: (tool: Tool) => void;
  change: (
    id: number,
    verb: string,
    make: (old: RegionPiece) => Partial<RegionChange>,
    key?: string,
  ) => unknown;
}

/** A region that does nothing yet has no cell, so it waits here. */
interface Unsaved {
  owner: string;
  shape: Shape;
  labels: string[] | null;
}

const hasParts = (parts: Partial<CellParts>): boolean =>
  Boolean(parts.target || parts.counter || parts.language);

function pieceOf(id: number, region: Omit<Region, 'heading'>): RegionPiece {
  const { target, counter, language, more } = region.parts;
  const deed = target
    ? `leads to ${target}`
    : language
      ? `changes the language to ${language}`
      : counter
        ? `counts ${counter}`
        : more && `runs ${more}`;
  return {
    ...region,
    id,
    name: target || language || counter || more || 'new',
    description: deed ? `Region that ${deed}` : 'New region',
  };
}

const unsavedPiece = (id: number, one: Unsaved): RegionPiece => ({
  ...pieceOf(id, { ...one, parts: NO_PARTS, others: 0 }),
  isUnsaved: true,
});

/** Undefined unless a table is playing. */
export function useRegions({ card, live, media }: Studio): Regions | undefined {
  const [unsaved, [, redraw]] = [useRef(new Map<number, Unsaved>()).current, useState({})];
  const [chosen, choose] = useState<number>();
  const [tool, setTool] = useState<Tool>('rectangle');
  /** A region keeps its id while its heading changes. */
  const ids = useRef({ last: 0, byHeading: new Map<string, number>() }).current;
  const sheet = useMemo(() => sheetOf(card, live.show ?? ''), [card, live.show]);
  const state = sheet?.table.states.find(({ line, layer }) => !layer && line === live.places[0]?.line);
  if (!sheet || !state) return undefined;

  const { file, grid } = sheet.table;
  const owner = `${file} ${state.name}`;
  const idOf = ({ heading }: Region): number =>
    ids.byHeading.get(heading) ?? (ids.byHeading.set(heading, ++ids.last), ids.last);
  const saved = regionsOf(sheet, state, card.buttons).map((region) => pieceOf(idOf(region), region));
  const waiting = [...unsaved].filter(
    ([id, one]) => one.owner === owner && !saved.some((piece) => piece.id === id),
  );
  // The left one wins, so it is drawn last.
  const pieces = [...saved.toReversed(), ...waiting.map(([id, one]) => unsavedPiece(id, one))];
  const keep = (id: number, one: Unsaved | undefined): void => {
    if (one) unsaved.set(id, one);
    else unsaved.delete(id);
    redraw({});
  };

  /** Whether it is in the table yet is known only once the changes before have been saved. */
  const change: Regions['change'] = async (id, verb, make, key) => {
    const about = { label: '', key };
    const isTaken = (name: string): boolean => media.some((one) => foldName(one.file) === name);
    let isAdded = false as boolean;
    const isDone = await editTable(file, about, (now, { buttons }) => {
      const [own, waits] = [now.state(state), unsaved.get(id)];
      const old = regionsOf(now, own, buttons).find((region) => idOf(region) === id);
      const base = old ? pieceOf(id, old) : waits && unsavedPiece(id, waits);
      const wanted = base && { shape: base.shape, labels: base.labels, ...make(base) };
      if (!wanted) return [];
      if (!old)
        keep(id, verb === 'removed' ? undefined : { owner, shape: wanted.shape, labels: wanted.labels });
      if (!old && !hasParts(wanted)) return [];
      const { heading, pictures } = saveRegion(now, own, old, wanted, { buttons, isTaken });
      ids.byHeading.set(heading, id);
      isAdded = !old;
      about.label = `${old ? verb : 'added'} a region of ${state.name}`;
      return pictures;
    });
    if (isDone && isAdded) keep(id, undefined);
  };
  return {
    ...{ label: 'Touch grid', sheet, state, grid, pieces, tool, setTool, choose, change },
    chosen: pieces.find(({ id }) => id === chosen),
    add(shape) {
      const id = ++ids.last;
      keep(id, { owner, shape, labels: [] });
      choose(id);
    },
    reshape: (id, shape, key) => change(id, 'moved', () => ({ shape }), key),
    remove: (id) => change(id, 'removed', () => NO_PARTS),
  };
}
