import { foldName } from '../card/names';
import type { Card, Show } from '../load/card';
import { isSameLine, type Place, type Problem } from '../problem';
import type { EventCell, Table } from '../table/table';
import { showsOf } from './views';

/** Whether a control file that played is still there, and now cannot be read or understood. */
export function isBrokenAfter(good: Card, next: Card): boolean {
  const lost = [...(good.show?.controls ?? [])].filter((file) => !next.show?.controls.has(file));
  return next.problems.some(
    ({ file, severity, code }) =>
      code === 'unreadable-card' || (lost.includes(file) && (severity === 'error' || code === 'empty-file')),
  );
}

/** A show's states or lines, each with what it is known by when rows have moved. */
function landmarksOf(show: Show | undefined): { place: Place; name: string }[] {
  if (show?.kind === 'table')
    return show.states.map(({ place, layer, name }) => ({ place, name: `${layer} ${foldName(name)}` }));
  const lines = show?.kind === 'playlist' ? [show.top, ...show.called.values()].flat() : [];
  return lines.map(({ place, text }) => ({ place, name: `${place.file} ${text}` }));
}

/** Where these places of a show are in the next version of its card. Those that have gone are left out. */
export function placesAfter(before: Card, next: Card, show: string, places: Place[]): Place[] {
  const [old, now] = [landmarksOf(showsOf(before).get(show)), landmarksOf(showsOf(next).get(show))];
  return places.flatMap((place) => {
    const { name } = old.find((one) => isSameLine(one.place, place)) ?? {};
    const distance = (other: Place): number => Math.abs((other.line ?? 0) - (place.line ?? 0));
    const namesakes = now.filter((one) => one.name === name).map((one) => one.place);
    return namesakes.sort((a, b) => distance(a) - distance(b)).slice(0, 1);
  });
}

/** A table that shows one of its states and never leaves it, so that regions can be drawn on that. */
export function heldIn(table: Table, place: Place | undefined): Table {
  const found = table.states.find((state) => place && isSameLine(state.place, place)) ?? table.starts[0];
  // Its regions stay, for their rollover pictures.
  const touches = found?.cells.filter(({ heading }) => heading.trigger.on === 'touch') ?? [];
  const cells = touches.map((cell): EventCell => ({ ...cell, effects: [], then: 'stay' }));
  const states = found ? [{ ...found, entry: [], cells }] : [];
  return { ...table, states, starts: states, erasures: [] };
}

/** The control file that is there, and does not play because of a fault of its own. */
export const brokenControl = (problems: Problem[], playing: string[]): string | undefined =>
  problems.find(
    ({ file, severity }) =>
      severity === 'error' &&
      /^auto(play\.(csv|xlsx|bsp)|run\.(bas|brs))$/i.test(file) &&
      !playing.includes(file),
  )?.file;
