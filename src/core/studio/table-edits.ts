import { kindByName } from '../card/names';
import { MEDIA_KINDS } from '../media-kinds';
import { boundsOf, overlap, type Shape } from '../stage/regions';
import { parseHeading } from '../table/headings';
import { partsOf, withParts, type CellParts } from './cell-parts';
import { isSameName, type Sheet } from './sheet';
import { plainly } from './starters';
import { refuse } from './steps';
import type { StateView } from './views';

/** As it is written, whether or not the table is flipped. Undefined for any other event. */
export function shapeIn(heading: string): Shape | undefined {
  const trigger = parseHeading(heading, '', () => undefined);
  return trigger?.on === 'touch' ? trigger.shape : undefined;
}

const areaOf = (shape: Shape): number => boundsOf(shape).width * boundsOf(shape).height;

/** Of two regions the left one wins, so a region belongs right of the smaller ones that it overlaps, and left of the larger. */
function roomFor(
  sheet: Sheet,
  state: StateView,
  heading: string,
  own?: number,
): { after: number; before: number } {
  const [shape, room] = [shapeIn(heading), { after: 0, before: Infinity }];
  for (const { column, heading: text } of sheet.eventsOf(state)) {
    const other = column === own ? undefined : shapeIn(text);
    if (!shape || !other || !overlap(shape, other)) continue;
    if (areaOf(other) > areaOf(shape)) room.before = Math.min(room.before, column);
    else if (areaOf(other) < areaOf(shape)) room.after = column;
  }
  return room;
}

function keepOrder(sheet: Sheet, state: StateView, column: number): void {
  const { after, before } = roomFor(sheet, state, sheet.cell(sheet.eventsLine, column), column);
  if (column > before) sheet.moveColumn(column, before);
  else if (column < after && after < before) sheet.moveColumn(column, after);
}

/** A column with that heading, which is made if there is none that would do. */
function columnFor(sheet: Sheet, heading: string, fits: (column: number) => boolean = () => true): number {
  const [column = sheet.freeColumn] =
    sheet.headings.find(([at, text]) => isSameName(text, heading) && fits(at)) ?? [];
  if (!sheet.cell(sheet.eventsLine, column)) sheet.set(sheet.eventsLine, column, heading);
  return column;
}

const columnOf = (sheet: Sheet, state: StateView, heading: string): number =>
  sheet.eventsOf(state).find((event) => event.heading === heading)?.column ??
  refuse(`${state.name} no longer has that event`);

/** Adds an event to a state, or changes the one under `from`. With nothing left to do, the event goes. */
export function setEvent(
  sheet: Sheet,
  state: StateView,
  from: string | null,
  heading: string,
  change: Partial<CellParts>,
): void {
  const old = from === null ? undefined : columnOf(sheet, state, from);
  const text = withParts(old ? sheet.cell(state.line, old) : '', change);
  if (old && !text) sheet.clear(state.line, old);
  else if (old && from === heading) sheet.set(state.line, old, text);
  if (!text || from === heading) return;
  parseHeading(heading, '', ({ message }) => refuse(message.replace(/(, so|\.) .*|\.$/, '')));
  if (sheet.eventsOf(state).some((event) => event.column !== old && isSameName(event.heading, heading)))
    refuse(`${state.name} has that event already`);
  if (old) sheet.clear(state.line, old);
  const { after, before } = roomFor(sheet, state, heading);
  const isReused =
    old &&
    !sheet.cell(sheet.eventsLine, old) &&
    !sheet.headings.some(([, other]) => isSameName(other, heading));
  if (isReused) sheet.set(sheet.eventsLine, old, heading);
  const column = columnFor(sheet, heading, (at) => at > after && at < before);
  sheet.set(state.line, column, text);
  keepOrder(sheet, state, column);
}

/** All states share the headings, so this changes the region in each that uses it. */
export function setRegionHeading(sheet: Sheet, state: StateView, from: string, heading: string): void {
  const column = columnOf(sheet, state, from);
  sheet.set(sheet.eventsLine, column, heading);
  keepOrder(sheet, state, column);
}

function wayBackFrom(file: string): string {
  const kind = kindByName(file);
  return kind === 'page' ? 'idle:60' : kind ? (MEDIA_KINDS[kind].endEvent ?? 'timeout:30') : 'videoend';
}

/** Each leads back to the first state, at its end or after a while. */
export function addStates(sheet: Sheet, files: string[]): void {
  const states = sheet.table.states.filter(({ layer }) => !layer);
  const rows = files.map((file) => {
    const name = plainly(file);
    if (states.some((state) => isSameName(state.name, name))) refuse(`${file} is a state already`);
    const column = columnFor(sheet, wayBackFrom(file));
    const cells = new Array<string>(column).fill('').with(column - 1, states[0]?.name ?? '');
    return cells.toSpliced(sheet.nameColumn - 2, 2, 'STATE', name);
  });
  const next = (states.at(-1)?.line ?? sheet.eventsLine) + 1;
  for (const [at, cells] of rows.entries()) sheet.steps.push({ do: 'insert', line: next + at, cells });
}

/** Undefined if it does not name that state. */
function targetWithout(target: string, name: string): string | undefined {
  if (isSameName(target, name)) return '';
  const list = /^random\s*\((.*)\)$/i.exec(target)?.[1];
  const names = list?.split(list.includes(';') ? ';' : ',') ?? [];
  const left = names.filter((one) => !isSameName(one.trim(), name));
  return left.length === names.length ? undefined : left.length ? `random(${left.join(';')})` : '';
}

/** The events that lead to it go too. */
export function removeState(sheet: Sheet, gone: StateView): void {
  const others = sheet.table.states.filter(({ layer, line }) => layer === gone.layer && line !== gone.line);
  if (!others.length) refuse('a table needs at least one state');
  for (const state of others.some(({ name }) => isSameName(name, gone.name)) ? [] : others)
    for (const { column, text } of sheet.eventsOf(state)) {
      const target = targetWithout(partsOf(text).target, gone.name);
      if (target) sheet.set(state.line, column, withParts(text, { target }));
      else if (target === '') sheet.clear(state.line, column);
    }
  for (const { column } of sheet.eventsOf(gone)) sheet.clear(gone.line, column);
  sheet.steps.push({ do: 'remove', line: gone.line });
}

export function makeFirst({ table, steps }: Sheet, { line, layer }: StateView): void {
  steps.push({ do: 'move', line, to: table.states.find((state) => state.layer === layer)?.line ?? line });
}

function cellsOfKeyword(sheet: Sheet, line: number): string[] {
  const cells: string[] = [];
  for (let text; (text = sheet.cell(line, sheet.nameColumn + cells.length));) cells.push(text);
  return cells;
}

/** The cells after it, or null if there is no such row. */
export function keywordOf(sheet: Sheet, word: string): string[] | null {
  const line = sheet.lineOf(word);
  return line ? cellsOfKeyword(sheet, line) : null;
}

export function setKeyword(sheet: Sheet, word: string, values: string[] | null): void {
  const [line, { nameColumn, steps }] = [sheet.lineOf(word), sheet];
  if (line && values) {
    const count = Math.max(values.length, cellsOfKeyword(sheet, line).length);
    for (let at = 0; at < count; at++) sheet.set(line, nameColumn + at, values[at] ?? '');
  } else if (line) steps.push({ do: 'remove', line });
  else if (values) {
    const cells = [...new Array<string>(nameColumn - 2).fill(''), word.toUpperCase(), ...values];
    steps.push({ do: 'insert', line: sheet.eventsLine, cells });
  }
}
