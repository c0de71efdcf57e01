import { DEFAULT_LOOK } from '../card/look';
import { kindByName } from '../card/names';
import type { Canvas } from '../card/video-mode';
import { traitsOf } from '../media-kinds';
import { parseLine } from '../playlist/parse';
import type { Line } from '../playlist/playlist';
import { problemAt, reportAt, wholeFile } from '../problem';
import {
  addContent,
  addContents,
  addDrawing,
  addNeed,
  addNeedsOfPages,
  addOverlay,
  noContents,
  type Loading,
  type Need,
} from '../show/contents';
import { isOwnMachine, leavesMachine } from '../show/port-setup';
import type { Effect } from '../show/program';
import { DEFAULT_SECTION } from '../show/registry';
import { exportPlace } from './export-place';
import type { Setup } from './keywords';
import { Languages } from './languages';
import { lintTable } from './lint';
import { readOutline, type Outline } from './outline';
import { readSheet } from './sheet';
import { ContentReader } from './state-content';
import { StateReader } from './states';
import { reachableFrom, type State, type Table } from './table';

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
      const file = lookup.found === 'file' ? lookup.file : await table.languages.find(name, files, false);
      rollover[side] = file ?? null;
      if (file) addOverlay(table, file, place);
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
    const isOfKind = ({ content }: State): boolean =>
      content !== null && 'file' in content && kindByName(content.file) === kind;
    for (const { content } of states.filter(isOfKind).slice(0, MOST_TRIES)) {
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
  let sendsAway = false;
  for (const { entry, cells, playlist } of table.states) {
    for (const { heading } of cells) heard.add(heading.trigger.on === 'osc' ? 'udp' : heading.trigger.on);
    for (const effect of [...entry, ...cells.flatMap(({ effects }) => effects)]) {
      done.add(effect.type === 'send' ? effect.via : effect.type);
      sendsAway ||= 'host' in effect && !isOwnMachine(effect.host);
    }
    for (const port of ['serial', 'udp'] as const) if (playlist?.ports[port]) done.add(port);
  }
  const uses = (port: string): boolean => heard.has(port) || done.has(port);
  table.namesMedia ||= table.states.some((state) => traitsOf(state) !== undefined);
  table.hasOtherEffects ||= done.size > 0;
  table.ports = {
    serial: uses('serial') ? serial : null,
    udp: uses('udp') ? { ...udp, receiverPort: heard.has('udp') ? udp.receiverPort : null } : null,
  };
  const needs: Partial<Record<Need, boolean>> = {
    buttons: heard.has('button'),
    lights: done.has('lights'),
    serial: uses('serial'),
    lan: sendsAway || heard.has('udp') || (done.has('udp') && leavesMachine({ serial, udp })),
  };
  for (const need of Object.keys(needs) as Need[]) if (needs[need]) addNeed(table, need, wholeFile(file));
  addNeedsOfPages(table);
}

/** Reads the rows that are as in a playlist. */
async function readOpening(table: Table, { lines }: Outline, loading: Loading): Promise<void> {
  const opening: Line[] = [];
  for (const { text, place } of lines) opening.push(...(await parseLine(text, place, loading)));
  for (const { action, place } of opening) {
    if (action.do === 'draw' && action.drawing) addDrawing(table, action.drawing, place);
    if (action.do === 'music') for (const file of action.files) addOverlay(table, file, place);
    if (action.do === 'allow') for (const origin of action.origins) table.pageOrigins.add(origin);
  }
  table.opening = opening;
}

/** Null if the file holds no table that can be played. */
export async function loadTable(file: string, loading: Loading): Promise<Table | null> {
  const { files, problems } = loading;
  const rows = await readSheet(file, files, problems);
  const outline = rows && readOutline(file, rows, problems);
  if (!outline) return null;
  const { setup } = outline;
  const languages = new Languages(setup.languages);
  const states = await new StateReader(file, outline, loading, new ContentReader(loading, languages)).read();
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
    portSetup: { serial: setup.serial, udp: setup.udp },
    section: setup.section ?? DEFAULT_SECTION,
    opening: [],
    musicLook: setup.soundLooks[0] ?? DEFAULT_LOOK,
    languages,
    visitorControls: setup.visitorControls,
    erasures: erasuresOf(setup),
  };
  for (const { content, playlist, place } of [...reachableFrom(table.starts), ...states])
    if (playlist) addContents(table, playlist);
    else if (content) addContent(table, content, place);
  await readOpening(table, outline, loading);
  if (table.headings.some(({ trigger }) => trigger.on === 'touch')) await prepareTouch(table, loading);
  await languages.addTo(table, files);
  await placeExports(table, loading);
  takeStock(table, setup, file);
  lintTable(table, problems);
  return table;
}
