import type { Look } from '../card/look';
import type { Line, Playlist } from './playlist';

/** A line that plays, with the settings that are in force where it is written. */
export interface Dealt {
  line: Line;
  look: Look;
}

/** Mulberry32. Its whole state is one number, so a copy goes on to give the same. */
export class Dice {
  constructor(public state: number) {}

  copy(): Dice {
    return new Dice(this.state);
  }

  below(count: number): number {
    let mixed = (this.state = (this.state + 0x6d2b79f5) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * count);
  }
}

/** The lines that play from `start` up to the next `shuffle`, in random order. */
export function deal(playlist: Playlist, start: number, firstLook: Look, dice: Dice): Dealt[] {
  const dealt: Dealt[] = [];
  let look = firstLook;
  for (const line of playlist.slice(start)) {
    const { action } = line;
    if (action.do === 'shuffle') break;
    if (action.do === 'look') look = { ...look, ...action.change };
    if (action.do !== 'play') continue;
    const place = dice.below(dealt.length + 1);
    dealt.push(dealt[place] ?? { line, look });
    dealt[place] = { line, look };
  }
  return dealt;
}
