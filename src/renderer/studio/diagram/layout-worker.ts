import {
  Graph as LibraryGraph,
  layout,
  type EdgeLabel,
  type GraphLabel,
  type NodeLabel,
} from '@dagrejs/dagre';
import { heightOf, LABEL, NODE, type Graph, type Layout } from './graph';

function layOut({ nodes, arrows }: Graph): Layout {
  const graph = new LibraryGraph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({
    rankdir: 'LR',
    ranker: 'tight-tree',
    nodesep: 16,
    edgesep: 10,
    ranksep: 32,
    marginx: 16,
    marginy: 16,
  });
  for (const { line, notes } of nodes)
    graph.setNode(String(line), { width: NODE.width, height: heightOf(notes) });
  // The library stacks a state's targets from the last to the first.
  for (const { from, to, label } of arrows.toReversed())
    graph.setEdge(String(from), String(to), {
      width: LABEL.letterWidth * label.length,
      height: LABEL.height,
      labelpos: 'c',
    });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const places = nodes.map(({ line }) => {
    const { x = 0, y = 0, ...size } = graph.node(String(line));
    return [line, { x: x - size.width / 2, y: y - size.height / 2 }] as const;
  });
  const routed = arrows.map((arrow) => {
    const { points = [], x = 0, y = 0 } = graph.edge(String(arrow.from), String(arrow.to));
    return { ...arrow, points, labelAt: { x, y } };
  });
  return { width, height, places: Object.fromEntries(places), arrows: routed };
}

addEventListener('message', ({ data }: MessageEvent<Graph>) => postMessage(layOut(data)));
