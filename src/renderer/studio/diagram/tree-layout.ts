import { hierarchy, tree } from 'd3-hierarchy';
import { heightOf, LABEL, NODE, type Graph, type Layout } from './graph';

const MARGIN = 16;

/** For a large table, whose graph has only the way to each state. It takes milliseconds, where routing arrows takes a second. */
export function layOutTree({ nodes, arrows }: Graph): Layout {
  const [targets, children] = [new Set(arrows.map(({ to }) => to)), new Map<number, number[]>()];
  for (const { from, to } of arrows) children.set(from, [...(children.get(from) ?? []), to]);
  // Line 0 is a root above all the states that nothing leads to.
  children.set(
    0,
    nodes.flatMap(({ line }) => (targets.has(line) ? [] : line)),
  );
  const gap = 2 * MARGIN + LABEL.letterWidth * Math.max(0, ...arrows.map(({ label }) => label.length));
  const rowHeight = MARGIN + Math.max(...nodes.map(({ notes }) => heightOf(notes)));
  const laid = tree<number>()
    .nodeSize([rowHeight, NODE.width + gap])
    .separation(() => 1)(hierarchy(0, (line) => children.get(line)));
  const all = laid.descendants().slice(1);
  const top = Math.min(...all.map(({ x }) => x));
  const places = all.map(
    ({ data, x, y }) => [data, { x: MARGIN + y - NODE.width - gap, y: MARGIN + x - top }] as const,
  );
  const placeOf = new Map(places);
  return {
    width: MARGIN + NODE.width + Math.max(...places.map(([, { x }]) => x)),
    height: rowHeight + Math.max(...places.map(([, { y }]) => y)),
    places: Object.fromEntries(places),
    arrows: arrows.map((arrow) => {
      const [from = 0, to = 0] = [arrow.from, arrow.to].map(
        (line) => (placeOf.get(line)?.y ?? 0) + NODE.height / 2,
      );
      const x = (placeOf.get(arrow.from)?.x ?? 0) + NODE.width;
      const points = [
        { x, y: from },
        { x: x + MARGIN, y: from },
        { x: x + MARGIN, y: to },
        { x: x + gap, y: to },
      ];
      return { ...arrow, points, labelAt: { x: x + (gap + MARGIN) / 2, y: to - 10 } };
    }),
  };
}
