import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Rotation, Size } from '../../../core/media';
import type { Place } from '../../../core/problem';
import { frameOf, turned } from '../../../core/stage/geometry';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import type { TableView } from '../../../core/studio/views';
import { tellPreview, type Studio } from '../page/connection';
import { Choice } from '../page/parts';
import { Hardware } from '../panels/hardware';
import { ProblemList } from '../panels/problem-list';
import { RegionForm } from './region-form';
import { useRegions } from './regions';
import { PreviewScreen } from './screen';
import { Outlines, Surface } from './surface';
import { useZones, ZoneForm } from './zones';

interface Props extends Studio {
  seek: (place: Place) => void;
  /** The one that is open beside the preview. */
  table: TableView | undefined;
  playlist: PlaylistFile | undefined;
  chooseLine: (line: PlaylistLine) => void;
}

const SCREENS = [
  [1920, 1080],
  [1280, 720],
  [1920, 1200],
  [1024, 768],
  [1280, 1024],
  [2560, 1080],
  [1080, 1080],
] as const;
const ROTATIONS = ([0, 90, 180, 270] as Rotation[]).map(
  (turn) => [turn, turn ? `Turned ${turn}°` : 'Not turned'] as const,
);

function explainShape({ canvas, followsArtwork }: TableView, screen: Size): string | undefined {
  if (
    !followsArtwork ||
    canvas === 'screen' ||
    Math.abs((canvas.aspect * screen.height) / screen.width - 1) < 0.1
  )
    return undefined;
  return `All is fitted into the shape of the table's first picture, ${canvas.width} × ${canvas.height}, so that the regions stay on it. Turn the screen, or use a picture of the screen's shape.`;
}

export function PreviewColumn({ table, playlist, chooseLine, ...studio }: Props): VNode {
  const { card, live, seek } = studio;
  const [screen, setScreen] = useState(0);
  const [on, setOn] = useState({ sound: true, outlines: false, drawing: false });
  const [width, height] = SCREENS[screen] ?? SCREENS[0];
  const seen = turned({ width, height }, live.rotation);
  const [allRegions, allZones] = [useRegions(studio), useZones(playlist, seen, chooseLine)];
  const drawnOn = table?.file ?? (allZones && playlist?.show) ?? undefined;
  const isDrawing = on.drawing && drawnOn !== undefined && !card.isStale;
  const [regions, zones] = [
    isDrawing && table ? allRegions : undefined,
    isDrawing && !table ? allZones : undefined,
  ];
  useEffect(() => tellPreview({ do: 'sound', isOn: on.sound }), [on.sound]);
  useEffect(() => {
    const [place = { file: drawnOn ?? '', line: null }] = live.show === drawnOn ? live.places : [];
    tellPreview(on.drawing && drawnOn ? { do: 'hold', show: drawnOn, place } : { do: 'release' });
  }, [on.drawing && drawnOn]);
  const surfaceFor = (shown: Size): VNode | false =>
    regions ? (
      <Surface {...regions} frame={frameOf(regions.sheet.table.canvas, shown)} />
    ) : zones ? (
      <Surface {...zones} frame={frameOf(zones.canvas, shown)} />
    ) : (
      on.outlines && live.outline !== null && <Outlines outline={live.outline} shown={shown} />
    );
  const shapeNote = table?.file === live.show && explainShape(table, seen);
  const toggle = (key: keyof typeof on, name: string, whyNot?: string): VNode => (
    <button
      aria-pressed={on[key]}
      disabled={!on[key] && whyNot !== undefined}
      title={whyNot}
      onClick={() => setOn({ ...on, [key]: !on[key] })}
    >
      {name}
    </button>
  );
  const grave = card.problems.filter(({ severity, code }) => severity === 'error' || code === 'empty-file');
  return (
    <div class="column preview-column">
      <section class="panel" aria-label="Preview">
        <div class="bar wrapping">
          <Choice
            label="Screen"
            value={screen}
            onChange={setScreen}
            options={SCREENS.map(([across, down], at) => [at, `${across} × ${down}`])}
          />
          <Choice
            label="Rotation"
            value={live.rotation}
            options={ROTATIONS}
            onChange={(rotation) => tellPreview({ do: 'rotate', rotation })}
          />
          <span class="spacer" />
          {toggle('sound', 'Sound')}
          {!playlist && toggle('outlines', 'Outlines')}
          {toggle(
            'drawing',
            playlist ? 'Zones' : 'Draw regions',
            drawnOn ? undefined : 'A table has regions, and a playlist that no other calls has zones.',
          )}
        </div>
        <div class="wall">
          {(card.screens.length ? card.screens : [{ number: 0, isOpen: true }]).map(({ number, isOpen }) => (
            <figure key={number} class={isOpen ? 'open' : ''}>
              <PreviewScreen
                panel={{ width, height }}
                rotation={live.rotation}
                isDrawing={isDrawing}
                other={isOpen ? undefined : number}
              >
                {(shown) => isOpen && surfaceFor(shown)}
              </PreviewScreen>
              {number > 0 && (
                <figcaption>
                  {isOpen
                    ? `screen${number}, open here`
                    : `screen${number}: to open it, add --screen ${number}`}
                </figcaption>
              )}
            </figure>
          ))}
          {card.isStale && (
            <div class="stale" role="alert">
              <h2>The card is broken. This is the last version that worked.</h2>
              <ProblemList problems={grave} sources={card.sources} seek={seek} />
            </div>
          )}
        </div>
        {!!shapeNote && <p class="quiet remark">{shapeNote}</p>}
      </section>
      {regions ? (
        <RegionForm regions={regions} />
      ) : zones ? (
        <ZoneForm zones={zones} />
      ) : (
        <Hardware {...studio} />
      )}
    </div>
  );
}
