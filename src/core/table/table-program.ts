import { withoutLineEnd } from '../card/text';
import { hasMovingPicture } from '../media-kinds';
import { isSameLine, type Place } from '../problem';
import type { CueReport, Effect, Input, OutsideInput, Program } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { contains, flipped, type Region } from '../stage/regions';
import { choicesFrom } from './choices';
import type { Heading, State, Table } from './table';
import { TableRunner, type TableRunnerOwner } from './table-runner';

/** Runs a state table and those parallel to it. Each input is offered to every one. */
export class TableProgram implements Program, TableRunnerOwner {
  private readonly runners: TableRunner[];
  /** In the order of the stage's layout. */
  private readonly regions = new Map<Heading, Region & { index: number }>();
  private effects: Effect[] = [];
  private cues = 0;
  private hasMoved = false;
  private isOver = false;
  /** The first table's regions. The number rises whenever a touch that is on its way has become stale. */
  private scene = { number: 0, touchCells: '', active: new Set<Heading>() };

  constructor(
    private readonly table: Table,
    { ignoresFlip }: { ignoresFlip: boolean },
  ) {
    this.runners = table.starts.map((first) => new TableRunner(first, this));
    for (const heading of table.headings) {
      const { trigger } = heading;
      if (trigger.on !== 'touch') continue;
      const shape = table.isFlipped && !ignoresFlip ? flipped(trigger.shape, table.grid) : trigger.shape;
      this.regions.set(heading, { shape, rollover: trigger.rollover, index: this.regions.size });
    }
  }

  get places(): Place[] {
    return this.runners.map(({ state }) => state.place);
  }

  handle(input: Input): Effect[] {
    [this.effects, this.hasMoved] = [[], false];
    if (input.type === 'start') this.start(input.from ?? []);
    else if (input.type === 'timer') this.each((runner) => runner.timerFired(input.name));
    else if ('cue' in input) this.hearOfCue(input);
    else this.hearFromOutside(input);
    return this.finish();
  }

  emit(...effects: Effect[]): void {
    this.effects.push(...effects);
  }

  nextCueId(): number {
    return ++this.cues;
  }

  entered(state: State): void {
    this.hasMoved = true;
    if (state.layer === FIRST_LAYER) this.switchRegions(state);
  }

  end(how: 'stop' | 'restart'): void {
    this.isOver = true;
    for (const runner of this.runners) runner.stop();
    this.switchRegions({ cells: [], content: null });
    if (how === 'restart') this.emit({ type: 'restart' });
  }

  private start(from: Place[]): void {
    const { erasures, ports, look, grid, cursor, states } = this.table;
    const resumed = from.flatMap((place) => states.find((state) => isSameLine(state.place, place)) ?? []);
    this.effects = [...(resumed.length ? [] : erasures), { type: 'ports', ...ports }];
    const regions = [...this.regions.values()].map(({ shape, rollover }) => ({ shape, rollover }));
    if (regions.length) this.emit({ type: 'layout', look, grid, regions, cursor });
    this.each((runner) =>
      runner.enter(resumed.find(({ layer }) => layer === runner.state.layer) ?? runner.state),
    );
  }

  private finish(): Effect[] {
    if (this.hasMoved && !this.isOver)
      this.emit({ type: 'preload', choices: choicesFrom(this.runners.map(({ state }) => state)) });
    return this.effects;
  }

  private each(act: (runner: TableRunner) => void): void {
    for (const runner of this.runners) if (!this.isOver) act(runner);
  }

  private hearOfCue({ type, cue }: CueReport): void {
    const isVideoEnd = type === 'ended' && hasMovingPicture({ kind: this.runners[0]?.kindOf(cue) });
    this.each((runner) => {
      if (runner.kindOf(cue)) runner.cueReported(type);
      else if (isVideoEnd) runner.offer(({ trigger }) => trigger.on === 'videoend');
    });
  }

  private hearFromOutside(input: OutsideInput): void {
    if (input.type === 'touch') this.touch(input);
    else if (input.type === 'button')
      this.each((runner) =>
        runner.offer(({ trigger }) => trigger.on === 'button' && trigger.button === input.button),
      );
    else if (input.type === 'keyboard') this.each((runner) => runner.type(input.text));
    else this.each((runner) => runner.offerText(input.type, withoutLineEnd(input.text)));
  }

  private touch(input: Extract<OutsideInput, { type: 'touch' }>): void {
    const { number, active } = this.scene;
    if ((input.scene ?? number) !== number) return;
    const isHit = (heading: Heading): boolean => {
      const region = this.regions.get(heading);
      return region !== undefined && active.has(heading) && contains(region.shape, input);
    };
    // Whatever state this leads to, a second press made before it was there belongs to this one.
    this.scene.touchCells = '';
    this.each((runner) => runner.offer(isHit));
  }

  /** A timer that leads to the same touch cells, as in an animation of stills, makes no touch stale. */
  private switchRegions({ cells, content }: Pick<State, 'cells' | 'content'>): void {
    if (!this.regions.size) return;
    const touches = cells.filter(({ heading }) => this.regions.has(heading));
    const touchCells = JSON.stringify(touches.map(({ place, text }) => [place.column, text]));
    const number = this.scene.number + Number(touchCells !== this.scene.touchCells);
    this.scene = { number, touchCells, active: new Set(touches.map(({ heading }) => heading)) };
    const active = touches.flatMap(({ heading }) => this.regions.get(heading)?.index ?? []);
    this.emit({ type: 'regions', scene: number, active, withLayer: content && FIRST_LAYER });
  }
}
