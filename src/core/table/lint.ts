import { foldName } from '../card/names';
import { isClip, isPage } from '../media-kinds';
import { cellName, problemAt, quote, reportAt, warning, type Problem } from '../problem';
import { boundsOf, overlap, type Shape } from '../stage/regions';
import { reachableFrom, type EventCell, type Heading, type State, type Table } from './table';

// What is allowed, and plays, but is rarely what the author meant.

/** The headers of some files only estimate their length. */
const LENGTH_DOUBT_MS = 500;

const isTouch = ({ heading }: EventCell): boolean => heading.trigger.on === 'touch';

function isDeadEnd(state: State): boolean {
  const returnsByItself = !state.content && state.kind !== 'nothing' && !state.cells.length;
  return (
    !returnsByItself && state.cells.every(({ then }) => then === 'stay' || then === 'pause' || then === state)
  );
}

function findUnreachableAndDeadEnds({ states, starts }: Table, problems: Problem[]): void {
  const reached = reachableFrom(starts);
  for (const state of states) {
    const report = reportAt(state.place, problems);
    const name = quote(state.name);
    if (!reached.has(state)) {
      const message = `nothing leads from the first state to ${name}, so it never plays. Name it in a cell under an event, or remove its row.`;
      report(warning('unreachable-state', message));
    } else if (!starts.includes(state) && isDeadEnd(state)) {
      const event = isClip(state) ? `${state.kind}end` : isPage(state) ? 'idle:60' : 'timeout:30';
      const message = `no event leads out of ${name}, so the table stays there for good. In its row, name a state under an event such as ${event}.`;
      report(warning('dead-end', message));
    }
  }
}

function findOffGrid({ headings, grid }: Table, problems: Problem[]): void {
  for (const { trigger, place } of headings) {
    if (trigger.on !== 'touch') continue;
    const { x, y, width, height } = boundsOf(trigger.shape);
    if (x >= 0 && y >= 0 && x + width <= grid.width && y + height <= grid.height) continue;
    const extent = overlap(trigger.shape, { x: 0, y: 0, ...grid }) ? 'reaches past' : 'lies outside';
    const message = `this region ${extent} the touch grid, which is ${grid.width} by ${grid.height}. Move it, or give the size of your artwork in a row such as TOUCHGRID,1920x1080.`;
    reportAt(place, problems)(warning('off-grid', message));
  }
}

function liesOn(small: Shape, large: Shape): boolean {
  const [a, b] = [boundsOf(small), boundsOf(large)];
  const isInside =
    a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width && a.y + a.height <= b.y + b.height;
  return isInside && 2 * a.width * a.height <= b.width * b.height;
}

/** A button that wins over a much larger region behind it is clearly meant to. */
function doOverlap({ trigger: left }: Heading, { trigger: right }: Heading): boolean {
  return (
    left.on === 'touch' &&
    right.on === 'touch' &&
    overlap(left.shape, right.shape) &&
    !liesOn(left.shape, right.shape)
  );
}

/** Tells of each column once. Regions that are never used in one state, or that do the same, may overlap. */
function findOverlaps({ states }: Table, problems: Problem[]): void {
  const told = new Set<Heading>();
  for (const { cells } of states) {
    const touches = cells.filter(isTouch);
    for (const cell of touches) {
      const winner = told.has(cell.heading)
        ? cell
        : touches.find(
            (left) =>
              left === cell ||
              (doOverlap(left.heading, cell.heading) && foldName(left.text) !== foldName(cell.text)),
          );
      if (!winner || winner === cell) continue;
      told.add(cell.heading);
      const message = `the regions in ${cellName(winner.heading.place)} and ${cellName(cell.heading.place)} overlap, and this state uses both. Where they do, ${cellName(winner.place)} wins. If that is not meant, move one, or clear one cell.`;
      reportAt(cell.place, problems)(warning('overlapping-regions', message));
    }
  }
}

function findDeafRegions({ states }: Table, problems: Problem[]): void {
  const touchesOf = ({ cells }: State): EventCell[] => cells.filter(isTouch);
  const heard = new Set(
    states
      .filter(({ layer }) => !layer)
      .flatMap(touchesOf)
      .map(({ heading }) => heading),
  );
  for (const { heading, place } of states.filter(({ layer }) => layer).flatMap(touchesOf)) {
    if (heard.has(heading)) continue;
    const message =
      'this cell does nothing: a region answers only while the first table uses it. There, a cell such as :counter(Sound) will do.';
    reportAt(place, problems)(warning('never-fires', message));
  }
}

/** A clip's length is known only once it has been looked at, so this is apart from the others. */
export function findCuesPastEnd({ states }: Table, lengthOf: (file: string) => number): Problem[] {
  return states.flatMap(({ cells, content, playlist }) => {
    const lengthMs = content && 'file' in content && !playlist ? lengthOf(content.file) : Infinity;
    const message = `this cell does nothing: the clip ends after ${(lengthMs / 1000).toFixed(1)} s, before that time. Put it under an earlier time, or under the clip's end.`;
    return cells.flatMap(({ heading: { trigger }, place }) =>
      trigger.on === 'at' && trigger.ms > lengthMs + LENGTH_DOUBT_MS
        ? problemAt(place, warning('never-fires', message))
        : [],
    );
  });
}

export function lintTable(table: Table, problems: Problem[]): void {
  for (const lint of [findOffGrid, findUnreachableAndDeadEnds, findOverlaps, findDeafRegions])
    lint(table, problems);
}
