import type { Look } from '../card/look';
import type { Effect } from '../show/program';
import type { CursorStep } from './cursor';
import type { Line } from './playlist';

/** What a line that takes no time does. */
export function effectsOf({ action, place }: Line, look: Look): Effect[] {
  switch (action.do) {
    case 'print':
      return [{ type: 'print', text: action.text }];
    case 'lights':
      return [{ type: 'lights', on: action.on, off: action.off }];
    case 'screen':
      return [{ type: 'screen', change: action.change }];
    case 'send':
      return [{ type: 'send', ...action.message }];
    case 'draw':
      return [{ type: 'draw', id: action.id, drawing: action.drawing, look, place }];
    default:
      return [];
  }
}

/** Of lines that are jumped over: those that leave something behind, and all since the last that played. */
export function linesThatStillCount(passed: CursorStep[]): Line[] {
  const lastPlay = passed.findLastIndex(({ line }) => line.action.do === 'play');
  const lasting = new Map<unknown, Line>();
  for (const [at, { line }] of passed.entries()) {
    const { action } = line;
    const key = action.do === 'draw' ? action.id : action.do === 'music' ? action.do : line;
    if (at < lastPlay && !['draw', 'music', 'lights', 'screen'].includes(action.do)) continue;
    lasting.delete(key);
    lasting.set(key, line);
  }
  return [...lasting.values()];
}
