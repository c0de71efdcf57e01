import type { Canvas } from '../card/video-mode';
import { traitsOf } from '../media-kinds';
import { problemAt, reportAt, wholeFile } from '../problem';
import { addContent, addNeed, addOverlay, noContents, type Loading, type Need } from '../show/contents';
import { leavesMachine } from '../show/port-setup';
import type { Effect } from '../show/program';
import { DEFAULT_SECTION } from '../show/registry';
import { exportPlace } from './export-place';
import type { Setup } from './keywords';
import { lintTable } from './lint';
import { readOutline } from './outline';
import { readSheet } from './sheet';
import { StateReader } from './states';
import { reachableFrom, type Table } from './table';

/** How many broken files are looked at before the search for the artwork's size is given up. */
const MOST_TRIES = 8;

function erasuresOf({ section, erasedKeys, erasedSections }: Setup): Effect[] {
  return [
    ...erasedKeys.map((key): Effect => ({ type: 'erase', section: section ?? DEFAULT_SECTION, key })),
    ...erasedSections.map((name): Effect => ({ type: 'erase', section: name })),
  ];
}

/** Turns the names of the rollover pictures into files, and finds the cursor. */
async function findTouchPictures(table: Table, { files, problems }: Loading): Promise<void> {
  for (const { trigger, place } of table.headings) {
    const rollover = trigger.on === 'touch' ? trigger.rollover : null;
    for (const side of ['on', 'off'] as const) {
      const name = rollover?.[side];
      if (!name) continue;
      const lookup = await files.find(name);
      rollover[side] = lookup.found === 'file' ? lookup.file : null;
      if (lookup.found === 'file') addOverlay(table, lookup.file, place);
      else problems.push(problemAt(place, await files.explain(name, lookup)));
    }
  }
  const cursor = await files.find('cursor.bmp');
  if (cursor.found !== 'file') return;
  table.cursor = cursor.file;
  addOverlay(table, cursor.file, wholeFile(cursor.file));
}

/** The size of the first still, else of the first video, so that regions stay on the artwork. */
export async function artworkCanvas({ states }: Table, { media }: Loading): Promise<Canvas> {
  for (const kind of ['still', 'video']) {
    for (const { content } of states
      .filter((state) => state.kind === kind && state.content)
      .slice(0, MOST_TRIES)) {
      const found = content && 'file' in content ? (await media.inspect(content.file)).media : null;
      if (found && 'size' in found) return { ...found.size, aspect: found.size.width / found.size.height };
    }
  }
  return 'screen';
}

async function prepareTouch(table: Table, loading: Loading): Promise<void> {
  await findTouchPictures(table, loading);
  if (table.look.canvas) return;
  const look = { ...table.look, naturalCanvas: await artworkCanvas(table, loading) };
  for (const state of table.states) if (state.look === table.look) state.look = look;
  table.look = look;
}

/** Turns the names that `CopyRegistry` writes to into files, and drops the commands that may not write. */
async function placeExports(table: Table, { files, problems }: Loading): Promise<void> {
  const places = new Map<string, ReturnType<typeof exportPlace>>();
  for (const cell of table.states.flatMap(({ cells }) => cells)) {
    const effect = cell.effects.at(-1);
    if (effect?.type !== 'export') continue;
    const placing = places.get(effect.file) ?? exportPlace(effect.file, files);
    places.set(effect.file, placing);
    const file = await placing;
    if (typeof file === 'string') table.exports.add((effect.file = file));
    else {
      cell.effects.pop();
      reportAt(cell.place, problems)(file);
    }
  }
}

/** Notes what hardware the table uses, and whether it does anything beside playing. */
function takeStock(table: Table, { serial, udp }: Setup, file: string): void {
  const [heard, done] = [new Set<string>(), new Set<string>()];
  for (const { entry, cells } of table.states) {
    for (const { heading } of cells) heard.add(heading.trigger.on);
    for (const effect of [...entry, ...cells.flatMap(({ effects }) => effects)])
      done.add(effect.type === 'send' ? effect.via : effect.type);
  }
  const uses = (port: string): boolean => heard.has(port) || done.has(port);
  table.namesMedia = table.states.some((state) => traitsOf(state) !== undefined);
  table.hasOtherEffects = done.size > 0;
  table.ports = {
    serial: uses('serial') ? serial : null,
    udp: uses('udp') ? { ...udp, receiverPort: heard.has('udp') ? udp.receiverPort : null } : null,
  };
  const needs: Partial<Record<Need, boolean>> = {
    buttons: heard.has('button'),
    lights: done.has('lights'),
    serial: uses('serial'),
    lan: heard.has('udp') || (done.has('udp') && leavesMachine({ serial, udp })),
  };
  for (const need of Object.keys(needs) as Need[]) if (needs[need]) addNeed(table, need, wholeFile(file));
}

/** Null if the file holds no table that can be played. */
export async function loadTable(file: string, loading: Loading): Promise<Table | null> {
  const { files, problems } = loading;
  const rows = await readSheet(file, files, problems);
  const outline = rows && readOutline(file, rows, problems);
  if (!outline) return null;
  const { setup } = outline;
  const states = await new StateReader(file, outline, loading).read();
  const table: Table = {
    kind: 'table',
    ...noContents(),
    controls: new Set([file]),
    states,
    starts: states.filter(({ layer }, index) => layer !== states[index - 1]?.layer),
    headings: [...outline.headings.values()].filter((heading) => heading !== null),
    look: setup.look,
    grid: setup.grid,
    isFlipped: setup.isFlipped,
    cursor: null,
    ports: { serial: null, udp: null },
    erasures: erasuresOf(setup),
  };
  for (const { content, place } of [...reachableFrom(table.starts), ...states])
    if (content) addContent(table, content, place);
  if (table.headings.some(({ trigger }) => trigger.on === 'touch')) await prepareTouch(table, loading);
  await placeExports(table, loading);
  takeStock(table, setup, file);
  lintTable(table, problems);
  return table;
}
