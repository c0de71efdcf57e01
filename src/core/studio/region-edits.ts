import { boundsOf, flipped, type Shape } from '../stage/regions';
import { buttonPicture, inLanguage, newButtonName } from './button-picture';
import { partsOf, type CellParts } from './cell-parts';
import type { Editable } from './editable';
import type { FileChange } from './messages';
import { isSameName, type Sheet } from './sheet';
import { setEvent, setRegionHeading, shapeIn } from './table-edits';
import type { StateView, TableView } from './views';

type Buttons = Editable['buttons'];

export interface Region {
  heading: string;
  /** As it lies on the screen. */
  shape: Shape;
  parts: CellParts;
  /** One for each language. Null if it has rollover pictures of the author's own. */
  labels: string[] | null;
  /** In how many other states it is used. */
  others: number;
}

export type RegionChange = { shape: Shape; labels?: string[] | null } & Partial<CellParts>;

/** The file of its button in each language. Null if it has pictures that the studio has not drawn. */
function picturesOf(heading: string, { languages }: TableView, buttons: Buttons): string[] | null {
  if (!/^r/i.test(heading)) return [];
  const [, on = '', off] = /:1:([^:]+):([^:]+):-1:-1$/.exec(heading) ?? [];
  const file = on === off ? Object.keys(buttons).find((name) => isSameName(name, on)) : undefined;
  return file ? [file, ...languages.slice(1).map((code) => inLanguage(file, code))] : null;
}

export function regionsOf(sheet: Sheet, state: StateView, buttons: Buttons): Region[] {
  const { table } = sheet;
  return sheet.eventsOf(state).flatMap(({ column, heading, text }) => {
    const shape = shapeIn(heading);
    if (!shape) return [];
    return {
      ...{ heading, parts: partsOf(text), others: sheet.usersOf(column).length - 1 },
      shape: table.isFlipped ? flipped(shape, table.grid) : shape,
      labels: picturesOf(heading, table, buttons)?.map((file) => buttons[file]?.label ?? '') ?? null,
    };
  });
}

/** `picture` is undefined to keep all but the numbers of the `old` heading. */
function headingOf(
  drawn: Shape,
  { grid, isFlipped }: TableView,
  old: string,
  picture: string | null | undefined,
): string {
  const shape = isFlipped ? flipped(drawn, grid) : drawn;
  const isRound = 'radius' in shape;
  const numbers = [shape.x, shape.y, ...(isRound ? [shape.radius] : [shape.width, shape.height])];
  if (picture) return [isRound ? 'reloc' : 'relor', ...numbers, 1, picture, picture, -1, -1].join(':');
  const [word = '', ...rest] = picture === null ? [] : old.split(':');
  return [word || (isRound ? 'eloc' : 'elo'), ...numbers, ...rest.slice(numbers.length)].join(':');
}

/** Removes the pictures of the buttons that the steps so far have left with no heading. */
export function unusedButtons(sheet: Sheet, buttons: Buttons): FileChange[] {
  const picturesIn = (headings: string[]): string[] =>
    headings.flatMap((one) => picturesOf(one, sheet.table, buttons) ?? []);
  const kept = new Set(picturesIn(sheet.headings.map(([, text]) => text)));
  return [...new Set(picturesIn(sheet.table.regions))].flatMap((file) =>
    buttons[file] && !kept.has(file) ? { file, stamp: buttons[file].stamp, text: null } : [],
  );
}

/** Adds a region, or changes the `old` one. Gives its heading, and the changes to the pictures of its button. */
export function saveRegion(
  sheet: Sheet,
  state: StateView,
  old: Region | undefined,
  { shape, labels = old?.labels, ...parts }: RegionChange,
  { buttons, isTaken }: { buttons: Buttons; isTaken: (file: string) => boolean },
): { heading: string; pictures: FileChange[] } {
  const { table } = sheet;
  const [drawn] = (old && picturesOf(old.heading, table, buttons)) ?? [];
  const file = labels?.[0]
    ? (drawn ?? newButtonName(labels[0], (name) => name in buttons || isTaken(name)))
    : undefined;
  const heading = headingOf(shape, table, old?.heading ?? '', file ?? (drawn ? null : undefined));
  if (old) setRegionHeading(sheet, state, old.heading, heading);
  setEvent(sheet, state, old ? heading : null, heading, parts);

  const canvas = table.canvas === 'screen' ? { width: 1920, height: 1080 } : table.canvas;
  const { width, height } = boundsOf(shape);
  const size = {
    width: (width * canvas.width) / table.grid.width,
    height: (height * canvas.height) / table.grid.height,
  };
  const isKept = sheet.headings.some(([, text]) => text === heading);
  const files =
    file && isKept ? [file, ...table.languages.slice(1).map((code) => inLanguage(file, code))] : [];
  const pictures = files.flatMap((name, at) => {
    const [label, stamp = null] = [labels?.[at], buttons[name]?.stamp];
    const text = label ? buttonPicture(label, size, 'radius' in shape) : null;
    return text || stamp ? { file: name, stamp, text } : [];
  });
  return { heading, pictures };
}
