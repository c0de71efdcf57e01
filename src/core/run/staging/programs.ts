import { PlaylistProgram } from '../../playlist/playlist-program';
import type { Program, Surroundings } from '../../show/program';
import { TableProgram } from '../../table/table-program';
import type { ShowParts } from './show-effects';

export function programOf({ show, host }: ShowParts, pace: Pick<Surroundings, 'now' | 'isLed'>): Program {
  const { clock, ignoresFlip } = host;
  const surroundings = { ...pace, ignoresFlip, seed: host.nextSeed(), wallTime: () => clock.wallTime() };
  return show.kind === 'table'
    ? new TableProgram(show, surroundings)
    : new PlaylistProgram(show, surroundings);
}
