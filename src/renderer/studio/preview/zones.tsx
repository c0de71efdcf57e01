import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Canvas } from '../../../core/card/video-mode';
import type { Area, Size } from '../../../core/media';
import { boundsOf } from '../../../core/stage/regions';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import {
  addZone,
  moveZone,
  removeLine,
  ZONE_TYPES,
  zonesOf,
  type ZoneType,
} from '../../../core/studio/playlist-edits';
import { refuse, type Step } from '../../../core/studio/steps';
import { editPlaylist, type About } from '../page/editing';
import { Act } from '../page/fields';
import { Choice } from '../page/parts';
import { ShapeFields, type Pieces } from './surface';

/** The moving of a playlist's zones. A zone's id is its place among them. */
export interface Zones extends Pieces {
  canvas: Canvas;
  type: ZoneType;
  setType: (type: ZoneType) => void;
  resize: (id: number, numbers: Partial<Area>, key?: string) => unknown;
}

/** `screen` is the canvas of a playlist that has none yet. `chooseLine` hears of the zone that is chosen. */
export function useZones(
  playlist: PlaylistFile | undefined,
  screen: Size,
  chooseLine: (line: PlaylistLine) => void,
): Zones | undefined {
  const [chosen, setChosen] = useState<number>();
  const [type, setType] = useState<ZoneType>('VideoOrImages');
  if (!playlist?.isTop) return undefined;
  const { file, canvas } = playlist;
  const [grid, zones] = [canvas === 'screen' ? screen : canvas, zonesOf(playlist)];
  const pieces = zones.map(({ area, text }, id) => {
    const name = `${id + 1}: ${text.split(/\s+/)[1]?.replace('VideoOrImages', 'Media') ?? ''}`;
    return { id, name, shape: area, description: `Zone ${name}` };
  });
  const change = (
    id: number,
    about: About,
    make: (now: PlaylistFile, zone: (typeof zones)[0]) => Step[],
  ): unknown =>
    editPlaylist(file, about, (now) => make(now, zonesOf(now)[id] ?? refuse('that zone is no longer there')));
  const resize: Zones['resize'] = (id, numbers, key) =>
    change(id, { label: `moved zone ${id + 1}`, key }, (now, zone) =>
      moveZone(now, zone, { ...zone.area, ...numbers }, grid),
    );
  return {
    ...{ label: 'Zones', canvas, grid, pieces, tool: 'rectangle', movesAtOnce: true, type, setType, resize },
    chosen: pieces[chosen ?? -1],
    choose(id) {
      const zone = zones[id ?? -1];
      setChosen(id);
      if (zone) chooseLine(zone);
    },
    add: (shape) =>
      editPlaylist(file, 'added a zone', (now) => addZone(now, type, boundsOf(shape), grid)).then(
        (isDone) => {
          if (!isDone) return;
          setChosen(zones.length);
          chooseLine({ kind: 'zone', name: 'definezone', text: '', line: playlist.end + 1 });
        },
      ),
    reshape: (id, shape, key) => resize(id, boundsOf(shape), key),
    remove(id) {
      setChosen(undefined);
      return change(id, `removed zone ${id + 1}`, removeLine);
    },
  };
}

export function ZoneForm({ zones }: { zones: Zones }): VNode {
  const {
    grid: { width, height },
    chosen,
    type,
  } = zones;
  const middle = {
    x: Math.round(width / 4),
    y: Math.round(height / 4),
    width: Math.round(width / 2),
    height: Math.round(height / 2),
  };
  return (
    <section class="panel form" aria-label="Zone">
      <div class="row fields">
        <Choice
          isLabelShown
          label="A new zone shows"
          value={type}
          options={Object.entries(ZONE_TYPES) as [ZoneType, string][]}
          onChange={zones.setType}
        />
        <Act onAct={() => zones.add(middle)}>Add zone</Act>
      </div>
      {chosen && (
        <div class="row fields" key={chosen.id}>
          <ShapeFields shape={chosen.shape} change={(numbers) => zones.resize(chosen.id, numbers)} />
          <Act onAct={() => zones.remove(chosen.id)}>Remove zone</Act>
        </div>
      )}
      <p class="quiet">
        Drag on the picture to draw a zone, and drag a zone or its handles to move it. In the playlist, the
        lines below a zone play in it. The canvas is {width} by {height}.
      </p>
    </section>
  );
}
