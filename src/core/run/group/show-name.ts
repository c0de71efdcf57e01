import { showsIn, type Card, type LoneShow } from '../../load/card';
import { nameOf } from '../../playlist/cursor';
import type { Playlist } from '../../playlist/playlist';
import { hashOf } from '../../show/marks';
import type { ShowName } from '../../sync/messages';

function wordsOf(show: LoneShow): unknown {
  const linesOf = (playlist: Playlist): string[] => playlist.map(nameOf);
  if (show.kind === 'script') return show.source?.text;
  if (show.kind === 'playlist')
    return [show.top, ...show.zones.map(({ top }) => top), ...show.called.values()].map(linesOf);
  return show.states.map(({ name, cells, playlist }) => [
    name,
    cells.map(({ heading, text }) => [heading.text, text]),
    playlist && wordsOf(playlist),
  ]);
}

const numbers = new WeakMap<LoneShow, number>();

function numberOf(show: LoneShow): number {
  const number = numbers.get(show) ?? hashOf(JSON.stringify(wordsOf(show) ?? ''));
  numbers.set(show, number);
  return number;
}

/** Two cards have the same number if they say the same, whatever is in their media files. */
export const cardNumberOf = ({ show }: Card): number =>
  hashOf((show ? showsIn(show) : []).map(numberOf).join());

export const showNameOf = (card: Card, show: LoneShow, screen: number): ShowName => ({
  card: cardNumberOf(card),
  screen,
  entry: numberOf(show),
});
