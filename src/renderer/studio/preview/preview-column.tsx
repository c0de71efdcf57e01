import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Rotation } from '../../../core/media';
import type { Place } from '../../../core/problem';
import { tellPreview, type Studio } from '../page/connection';
import { Choice } from '../page/parts';
import { Hardware } from '../panels/hardware';
import { ProblemList } from '../panels/problem-list';
import { useDrawing } from './drawing';
import { RegionForm } from './region-form';
import { DrawingSurface, Outlines } from './regions';
import { PreviewScreen } from './screen';

const SCREENS = [
  [1920, 1080, '16:9'],
  [1280, 720, '16:9'],
  [1920, 1200, '16:10'],
  [1024, 768, '4:3'],
  [1280, 1024, '5:4'],
  [2560, 1080, '21:9'],
  [1080, 1080, '1:1'],
] as const;
const ROTATIONS = ([0, 90, 180, 270] as Rotation[]).map(
  (turn) => [turn, turn ? `Turned ${turn}°` : 'Not turned'] as const,
);

export function PreviewColumn(studio: Studio & { seek: (place: Place) => void }): VNode {
  const { card, live, seek } = studio;
  const [screen, setScreen] = useState(0);
  const [on, setOn] = useState({ sound: true, outlines: false, drawing: false });
  const available = useDrawing(studio, on.drawing);
  const drawing = on.drawing && !card.isStale ? available : undefined;
  const hasTable = card.shows.some(({ kind }) => kind === 'table');
  useEffect(() => tellPreview({ do: 'sound', isOn: on.sound }), [on.sound]);
  useEffect(() => setOn((old) => ({ ...old, drawing: old.drawing && hasTable })), [hasTable]);
  const [width, height] = SCREENS[screen] ?? SCREENS[0];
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
        <div class="bar">
          <Choice
            label="Screen"
            value={screen}
            onChange={setScreen}
            options={SCREENS.map(([across, down, name], at) => [at, `${across} × ${down} (${name})`])}
          />
          <Choice
            label="Rotation"
            value={live.rotation}
            options={ROTATIONS}
            onChange={(rotation) => tellPreview({ do: 'rotate', rotation })}
          />
          <span class="spacer" />
          {toggle('sound', 'Sound')}
          {toggle('outlines', 'Outlines')}
          {toggle(
            'drawing',
            'Draw regions',
            available ? undefined : 'Regions are drawn while a table plays.',
          )}
        </div>
        <div class="wall">
          {(card.screens.length ? card.screens : [{ number: 0, isOpen: true }]).map(({ number, isOpen }) => (
            <figure key={number} class={isOpen ? 'open' : ''}>
              <PreviewScreen
                panel={{ width, height }}
                rotation={live.rotation}
                isDrawing={drawing !== undefined}
                other={isOpen ? undefined : number}
              >
                {(shown) =>
                  isOpen &&
                  (drawing ? (
                    <DrawingSurface drawing={drawing} shown={shown} />
                  ) : (
                    on.outlines && live.outline && <Outlines outline={live.outline} shown={shown} />
                  ))
                }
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
      </section>
      {drawing ? <RegionForm drawing={drawing} /> : <Hardware {...studio} />}
    </div>
  );
}
