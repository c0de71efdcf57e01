import type { VNode } from 'preact';
import type { Area, Point } from '../../../core/media';
import type { Layout } from './graph';

function curveThrough(points: Point[]): string {
  const parts = points.map(({ x, y }, at) => {
    const next = points[at + 1];
    if (!at || !next) return `${at ? 'L' : 'M'}${x} ${y}`;
    const share = at === points.length - 2 ? 0.8 : 0.5;
    return `Q${x} ${y} ${x + (next.x - x) * share} ${y + (next.y - y) * share}`;
  });
  return parts.join('');
}

/** Only those near `seen` are drawn, as a thousand curves and labels take long to lay out. */
export function Arrows({ layout, lit, seen }: { layout: Layout; lit: number[]; seen: Area }): VNode {
  const isNear = (points: Point[], axis: keyof Point, length: number): boolean =>
    points.some((point) => point[axis] >= seen[axis]) &&
    points.some((point) => point[axis] <= seen[axis] + length);
  const arrows = layout.arrows.filter(
    ({ points }) => isNear(points, 'x', seen.width) && isNear(points, 'y', seen.height),
  );
  const head = (id: string): VNode => (
    <marker
      id={id}
      viewBox="0 0 8 8"
      refX="7"
      refY="4"
      markerWidth="9"
      markerHeight="9"
      markerUnits="userSpaceOnUse"
      orient="auto"
    >
      <path d="M0 0L8 4L0 8z" />
    </marker>
  );
  const classOf = (from: number): string => (lit.includes(from) ? 'lit' : '');
  return (
    <svg width={layout.width} height={layout.height} aria-hidden="true">
      {['head', 'lit-head'].map(head)}
      {arrows.map(({ from, points }) => (
        <path class={`arrow ${classOf(from)}`} d={curveThrough(points)} />
      ))}
      {arrows.map(({ from, label, labelAt }) => (
        <text class={classOf(from)} {...labelAt}>
          {label}
        </text>
      ))}
    </svg>
  );
}
