import type { Point } from '../media';
import type { Effect } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { contains, flipped, type Region } from '../stage/regions';
import type { Heading, State, Table } from './table';

/** A table's touch regions, and which of them answer now. Those are the first table's. */
export class Scenes {
  /** In the order of the stage's layout. */
  private readonly regions = new Map<Heading, Region & { index: number }>();
  /** The number rises whenever a touch that is on its way has become stale. */
  private scene = { number: 0, touchCells: '', active: new Set<Heading>() };

  constructor(
    private readonly table: Table,
    ignoresFlip: boolean,
  ) {
    for (const heading of table.headings) {
      const { trigger } = heading;
      if (trigger.on !== 'touch') continue;
      const shape = table.isFlipped && !ignoresFlip ? flipped(trigger.shape, table.grid) : trigger.shape;
      this.regions.set(heading, { shape, rollover: trigger.rollover, index: this.regions.size });
    }
  }

  get layout(): Effect[] {
    const { look, grid, cursor } = this.table;
    const regions = [...this.regions.values()].map(({ shape, rollover }) => ({ shape, rollover }));
    return regions.length ? [{ type: 'layout', look, grid, regions, cursor }] : [];
  }

  /** Gives what tells the headings that it hits, unless it is stale. */
  take(touch: Point & { scene?: number }): ((heading: Heading) => boolean) | undefined {
    const { number, active } = this.scene;
    if ((touch.scene ?? number) !== number) return undefined;
    // Whatever state this leads to, a second press made before it was there belongs to this one.
    this.scene.touchCells = '';
    return (heading) => {
      const region = this.regions.get(heading);
      return region !== undefined && active.has(heading) && contains(region.shape, touch);
    };
  }

  /** A timer that leads to the same touch cells, as in an animation of stills, makes no touch stale. */
  switchTo({ cells, content }: Pick<State, 'cells' | 'content'>): Effect[] {
    if (!this.regions.size) return [];
    const touches = cells.filter(({ heading }) => this.regions.has(heading));
    const touchCells = JSON.stringify(touches.map(({ place, text }) => [place.column, text]));
    const number = this.scene.number + Number(touchCells !== this.scene.touchCells);
    this.scene = { number, touchCells, active: new Set(touches.map(({ heading }) => heading)) };
    const active = touches.flatMap(({ heading }) => this.regions.get(heading)?.index ?? []);
    return [{ type: 'regions', scene: number, active, withLayer: content && FIRST_LAYER }];
  }
}
