import type { Point, Size } from '../../../core/media';
import type { StateView } from '../../../core/studio/views';

export interface Arrow {
  from: number;
  to: number;
  label: string;
}

/** States are named by their lines. `notes` tell of the cells that get no arrow. */
export interface Graph {
  nodes: { line: number; notes: string[] }[];
  arrows: Arrow[];
  /** No state has more than one arrow to it. */
  isTree: boolean;
}

export interface Layout extends Size {
  /** Of each node's top left. */
  places: Record<number, Point>;
  arrows: (Arrow & { points: Point[]; labelAt: Point })[];
}

export const NODE = { width: 124, height: 96, noteHeight: 16 };
export const LABEL = { letterWidth: 6.3, height: 16 };
export const MOST_NOTES = 3;
/** With more, most arrows would be long ones, which cross everything and take a library seconds to route. */
const MOST_ARROWS = 60;
const LONGEST_LABEL = 26;

export const heightOf = (notes: string[]): number =>
  NODE.height + NODE.noteHeight * Math.min(MOST_NOTES, notes.length);

function arrowsFrom({ line, cells }: StateView): Arrow[] {
  const events = new Map<number, Set<string>>();
  for (const { to, event } of cells)
    if (to !== null) events.set(to, (events.get(to) ?? new Set()).add(event));
  return [...events].map(([to, names]) => ({ from: line, to, label: [...names].join(', ') }));
}

/** For each state, the arrow by which it is first reached. */
function shortestWays(states: StateView[], arrows: Map<number, Arrow[]>): Set<Arrow> {
  const [reached, ways] = [new Set<number>(), new Set<Arrow>()];
  for (const { line } of states) {
    const queue = reached.has(line) ? [] : [line];
    reached.add(line);
    for (const from of queue)
      for (const arrow of arrows.get(from) ?? []) {
        if (reached.has(arrow.to)) continue;
        reached.add(arrow.to);
        ways.add(arrow);
        queue.push(arrow.to);
      }
  }
  return ways;
}

export function graphOf(states: StateView[]): Graph {
  const names = new Map(states.map(({ line, name }) => [line, name]));
  const arrows = new Map(states.map((state) => [state.line, arrowsFrom(state)]));
  const all = [...arrows.values()].flat().filter(({ from, to }) => from !== to);
  const isTree = Math.max(all.length, states.length) > MOST_ARROWS;
  const drawn = isTree ? shortestWays(states, arrows) : new Set(all);
  const nodes = states.map(({ line, cells }) => ({
    line,
    notes: [
      ...(arrows.get(line) ?? []).flatMap((arrow) =>
        drawn.has(arrow) ? [] : `${arrow.label} → ${names.get(arrow.to) ?? ''}`,
      ),
      ...cells.flatMap(({ to, event, text }) => (to === null ? `${event}: ${text.replace(/^:/, '')}` : [])),
    ],
  }));
  const shorten = (label: string): string =>
    label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
  return { nodes, isTree, arrows: [...drawn].map((arrow) => ({ ...arrow, label: shorten(arrow.label) })) };
}
