import pLimit from 'p-limit';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { foldName } from '../../../core/card/names';
import { counted } from '../../../core/problem';
import type { StateView, TableView } from '../../../core/studio/views';
import { tellPreview } from '../page/connection';
import { reveal, stepBy, Thumbnail, useFollow, useSize } from '../page/parts';
import { Arrows } from './arrows';
import { graphOf, heightOf, MOST_NOTES, NODE, type Graph, type Layout } from './graph';
import { layOutTree } from './tree-layout';

const ZOOM = { least: 0.2, leastByItself: 0.85, most: 1.5, step: 1.25 };
const MOST_STATES = 1500;
const SCROLL_STEP = 400;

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
  const [scrolled, setScrolled] = useState({ x: 0, y: 0 });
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
          key={`${layer} ${name}`}
          data-line={line}
          aria-label={name}
          aria-current={lit.includes(line)}
          class={`state ${faulty.includes(line) ? 'faulty' : ''} ${state === found || line === chosen?.line ? 'found' : ''}`}
          tabIndex={line === (lit[0] ?? states[0]?.line) ? 0 : -1}
          title={[`${name}, row ${line}`, ...state.cells.map(({ event, text }) => `${event}: ${text}`)].join(
            '\n',
          )}
          style={{ left: place.x, top: place.y, width: NODE.width, height: heightOf(notes) }}
          onClick={() => {
            choose(state);
            tellPreview({ do: 'jump', show: file, place: { file, line } });
          }}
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
  const marksOf = (state: StateView): string =>
    [
      lit.includes(state.line),
      faulty.includes(state.line),
      state === found,
      state.line === chosen?.line,
    ].join();
  // A state whose look is the same keeps its element, so that a jump draws two of them and not all.
  const drawn = useMemo(() => new Map<string, VNode | undefined>(), [layout, states, mediaVersion]);
  const nodes = states.map((state, at) => {
    const key = `${at} ${marksOf(state)} ${String(!at && !lit.length)}`;
    if (!drawn.has(key)) drawn.set(key, node(state, at));
    return drawn.get(key);
  });
  const seen = {
    ...{ x: ((scrolled.x - 1) * SCROLL_STEP) / zoom, y: ((scrolled.y - 1) * SCROLL_STEP) / zoom },
    ...{ width: (room.width + 3 * SCROLL_STEP) / zoom, height: (room.height + 3 * SCROLL_STEP) / zoom },
  };
  const follow = ({ scrollLeft, scrollTop }: HTMLElement): void => {
    const [x, y] = [Math.floor(scrollLeft / SCROLL_STEP), Math.floor(scrollTop / SCROLL_STEP)];
    if (x !== scrolled.x || y !== scrolled.y) setScrolled({ x, y });
  };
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
        <div class="diagram" ref={scroller} onScroll={({ currentTarget }) => follow(currentTarget)}>
          {layout ? (
            <div class="extent" style={{ width: layout.width * zoom, height: layout.height * zoom }}>
              <div style={{ transform: `scale(${zoom})` }}>
                <Arrows {...{ layout, lit, seen }} />
                {nodes}
              </div>
            </div>
          ) : (
            <p class="empty">{laid ? 'This table is too large to draw.' : 'Laying out…'}</p>
          )}
        </div>
      </div>
    </>
  );
}
