import pLimit from 'p-limit';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { foldName } from '../../../core/card/names';
import type { Point } from '../../../core/media';
import { counted } from '../../../core/problem';
import type { StateView, TableView } from '../../../core/studio/views';
import { tellPreview } from '../page/connection';
import { reveal, stepBy, Thumbnail, useFollow, useSize } from '../page/parts';
import { graphOf, heightOf, MOST_NOTES, NODE, type Graph, type Layout } from './graph';
import { layOutTree } from './tree-layout';

const ZOOM = { least: 0.2, leastByItself: 0.85, most: 1.5, step: 1.25 };
const MOST_STATES = 1500;

const [worker, inTurn] = [new Worker('layout-worker.js'), pLimit(1)];

/** In a worker, so that a large table never holds up the preview. */
const layOut = (graph: Graph): Promise<Layout | 'failed'> =>
  new Promise((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Layout>) => resolve(data);
    worker.onerror = () => resolve('failed');
    worker.postMessage(graph);
  });

/** The last layout stays until there is a new one. */
function useLayout(graph: Graph): Layout | 'failed' | undefined {
  const [layout, setLayout] = useState<Layout | 'failed'>();
  const key = useMemo(() => JSON.stringify(graph), [graph]);
  useEffect(() => {
    let isWanted = true;
    void inTurn(async () => {
      const laid = isWanted && !graph.isTree ? await layOut(graph) : undefined;
      if (isWanted) setLayout(laid);
    });
    return () => (isWanted = false);
  }, [key]);
  const ofTree = useMemo(
    () => (graph.nodes.length > MOST_STATES ? 'failed' : graph.isTree && layOutTree(graph)),
    [key],
  );
  return ofTree || layout;
}

function curveThrough(points: Point[]): string {
  const parts = points.map(({ x, y }, at) => {
    const next = points[at + 1];
    if (!at || !next) return `${at ? 'L' : 'M'}${x} ${y}`;
    const share = at === points.length - 2 ? 0.8 : 0.5;
    return `Q${x} ${y} ${x + (next.x - x) * share} ${y + (next.y - y) * share}`;
  });
  return parts.join('');
}

function Arrows({ layout, lit }: { layout: Layout; lit: number[] }): VNode {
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
      {layout.arrows.map(({ from, points }) => (
        <path class={`arrow ${classOf(from)}`} d={curveThrough(points)} />
      ))}
      {layout.arrows.map(({ from, label, labelAt }) => (
        <text class={classOf(from)} {...labelAt}>
          {label}
        </text>
      ))}
    </svg>
  );
}

interface Props {
  table: TableView;
  /** The lines of the states that are playing. */
  lit: number[];
  /** Those of the states whose rows have an error. */
  faulty: number[];
  mediaVersion: number;
  chosen: StateView | undefined;
  choose: (state: StateView) => void;
  /** For its bar. */
  children: ComponentChildren;
}

export function Diagram({ table, lit, faulty, mediaVersion, chosen, choose, children }: Props): VNode {
  const { file, states } = table;
  const graph = useMemo(() => graphOf(states), [states]);
  const laid = useLayout(graph);
  const layout = laid === 'failed' ? undefined : laid;
  const [chosenZoom, setZoom] = useState<number>();
  const [sought, setSought] = useState('');
  const frame = useRef<HTMLDivElement>(null);
  const room = useSize(frame);
  const fitting = layout ? Math.min(1, room.width / layout.width, room.height / layout.height) * 0.99 : 1;
  const zoom = chosenZoom ?? Math.max(ZOOM.leastByItself, fitting);
  const scroller = useFollow<HTMLDivElement>(lit.join(), layout, zoom);
  const found = sought ? states.find(({ name }) => foldName(name).includes(foldName(sought))) : undefined;
  const buttonOf = (state: StateView | undefined): HTMLElement | null | undefined =>
    scroller.current?.querySelector<HTMLElement>(`[data-line="${state?.line ?? ''}"]`);
  useEffect(() => reveal(scroller.current, buttonOf(found)), [found]);

  const node = (state: StateView, at: number): VNode | undefined => {
    const { line, name, layer } = state;
    const [place, notes] = [layout?.places[line], graph.nodes[at]?.notes ?? []];
    const step = (event: KeyboardEvent): void => {
      const next = buttonOf(states[stepBy(event.key, at, states.length) ?? -1]);
      if (next) event.preventDefault();
      next?.focus();
    };
    const shown =
      notes.length > MOST_NOTES
        ? [...notes.slice(0, MOST_NOTES - 1), `and ${notes.length - MOST_NOTES + 1} more`]
        : notes;
    return (
      place && (
        <button
          key={line}
          data-line={line}
          aria-label={name}
          aria-current={lit.includes(line)}
          class={`state ${faulty.includes(line) ? 'faulty' : ''} ${state === found || line === chosen?.line ? 'found' : ''}`}
          tabIndex={line === (lit[0] ?? states[0]?.line) ? 0 : -1}
          title={[`${name}, row ${line}`, ...state.cells.map(({ event, text }) => `${event}: ${text}`)].join(
            '\n',
          )}
          style={{ left: place.x, top: place.y, width: NODE.width, height: heightOf(notes) }}
          onClick={() => [choose(state), tellPreview({ do: 'jump', show: file, place: { file, line } })]}
          onKeyDown={step}
        >
          <Thumbnail file={state.file} version={mediaVersion} />
          {layer !== states[at - 1]?.layer && <span class="badge">start</span>}
          <b>{name}</b>
          {shown.map((note) => (
            <small>{note}</small>
          ))}
        </button>
      )
    );
  };
  const picture = useMemo(
    () =>
      layout && (
        <>
          <Arrows layout={layout} lit={lit} />
          {states.map(node)}
        </>
      ),
    [layout, states, lit.join(), faulty.join(), found, chosen?.line, mediaVersion],
  );
  const zoomTo = (wanted: number): void => setZoom(Math.min(ZOOM.most, Math.max(ZOOM.least, wanted)));
  return (
    <>
      <div class="bar minor">
        {children}
        <input
          type="search"
          aria-label="Find a state"
          placeholder="Find a state"
          value={sought}
          onInput={({ currentTarget }) => setSought(currentTarget.value)}
          onKeyUp={({ key }) => key === 'Enter' && buttonOf(found)?.focus()}
        />
        <span class="quiet">
          {sought && !found ? 'No state has that name.' : counted(states.length, 'state')}
        </span>
        <span class="spacer" />
        <button aria-label="Zoom out" onClick={() => zoomTo(zoom / ZOOM.step)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => zoomTo(zoom * ZOOM.step)}>
          +
        </button>
        <button onClick={() => zoomTo(fitting)}>Fit</button>
      </div>
      <div class="frame" ref={frame}>
        <div class="diagram" ref={scroller}>
          {layout ? (
            <div class="extent" style={{ width: layout.width * zoom, height: layout.height * zoom }}>
              <div style={{ transform: `scale(${zoom})` }}>{picture}</div>
            </div>
          ) : (
            <p class="empty">{laid ? 'This table is too large to draw.' : 'Laying out…'}</p>
          )}
        </div>
      </div>
    </>
  );
}
