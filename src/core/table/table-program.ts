import { withoutLineEnd } from '../card/text';
import { isSameLine, type Place } from '../problem';
import type { Effect, Input, OutsideInput, Program } from '../program';
import { contains, flipped, type Region } from '../stage/regions';
import { choicesFrom } from './choices';
import type { Heading, State, Table } from './table';
import { Walker, type WalkerOwner } from './walker';

/** Runs a state table and those parallel to it. Each input is offered to every one. */
export class TableProgram implements Program, WalkerOwner {
  private readonly walkers: Walker[];
  /** In the order of the stage's layout. */
  private readonly regions = new Map<Heading, Region & { index: number }>();
  private effects: Effect[] = [];
  private cues = 0;
  private hasMoved = false;
  private isOver = false;
  /** The first table's regions. The number rises whenever a touch that is on its way has become stale. */
  private scene = { number: 0, wiring: '', active: new Set<Heading>() };

  constructor(
    private readonly table: Table,
    { ignoresFlip }: { ignoresFlip: boolean },
  ) {
    this.walkers = table.starts.map((first) => new Walker(first, this));
    for (const heading of table.headings) {
      const { trigger } = heading;
      if (trigger.on !== 'touch') continue;
      const shape = table.isFlipped && !ignoresFlip ? flipped(trigger.shape, table.grid) : trigger.shape;
      this.regions.set(heading, { shape, rollover: trigger.rollover, index: this.regions.size });
    }
  }

  get places(): Place[] {
    return this.walkers.map(({ state }) => state.place);
  }

  handle(input: Input): Effect[] {
    [this.effects, this.hasMoved] = [[], false];
    if (input.type === 'start') this.start(input.from ?? []);
    else if (input.type === 'timer') this.each((walker) => walker.timerFired(input.name));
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
    if (state.channel === 0) this.switchRegions(state);
  }

  end(how: 'stop' | 'restart'): void {
    this.isOver = true;
    for (const walker of this.walkers) walker.stop();
    this.switchRegions({ wires: [], content: null });
    if (how === 'restart') this.emit({ type: 'restart' });
  }

  private start(from: Place[]): void {
    const { erasures, ports, look, grid, cursor, states } = this.table;
    const resumed = from.flatMap((place) => states.find((state) => isSameLine(state.place, place)) ?? []);
    this.effects = [...(resumed.length ? [] : erasures), { type: 'ports', ...ports }];
    const regions = [...this.regions.values()].map(({ shape, rollover }) => ({ shape, rollover }));
    if (regions.length) this.emit({ type: 'layout', look, grid, regions, cursor });
    this.each((walker) =>
      walker.enter(resumed.find(({ channel }) => channel === walker.state.channel) ?? walker.state),
    );
  }

  private finish(): Effect[] {
    if (this.hasMoved && !this.isOver)
      this.emit({ type: 'arm', choices: choicesFrom(this.walkers.map(({ state }) => state)) });
    return this.effects;
  }

  private each(act: (walker: Walker) => void): void {
    for (const walker of this.walkers) if (!this.isOver) act(walker);
  }

  private hearOfCue({ type, cue }: Extract<Input, { cue: number }>): void {
    const isVideoEnd = type === 'ended' && this.walkers[0]?.kindOf(cue) === 'video';
    this.each((walker) => {
      if (walker.kindOf(cue)) walker.cueReported(type);
      else if (isVideoEnd) walker.offer(({ trigger }) => trigger.on === 'videoend');
    });
  }

  private hearFromOutside(input: OutsideInput): void {
    if (input.type === 'touch') this.touch(input);
    else if (input.type === 'button')
      this.each((walker) =>
        walker.offer(({ trigger }) => trigger.on === 'button' && trigger.button === input.button),
      );
    else if (input.type === 'keyboard') this.each((walker) => walker.type(input.text));
    else this.each((walker) => walker.offerText(input.type, withoutLineEnd(input.text)));
  }

  private touch(input: Extract<OutsideInput, { type: 'touch' }>): void {
    const { number, active } = this.scene;
    if ((input.scene ?? number) !== number) return;
    const isHit = (heading: Heading): boolean => {
      const region = this.regions.get(heading);
      return region !== undefined && active.has(heading) && contains(region.shape, input);
    };
    // Whatever state this leads to, a second press made before it was there belongs to this one.
    this.scene.wiring = '';
    this.each((walker) => walker.offer(isHit));
  }

  /** A timer that leads to the same wiring, as in an animation of stills, makes no touch stale. */
  private switchRegions({ wires, content }: Pick<State, 'wires' | 'content'>): void {
    if (!this.regions.size) return;
    const touches = wires.filter(({ heading }) => this.regions.has(heading));
    const wiring = JSON.stringify(touches.map(({ place, text }) => [place.column, text]));
    const number = this.scene.number + Number(wiring !== this.scene.wiring);
    this.scene = { number, wiring, active: new Set(touches.map(({ heading }) => heading)) };
    const active = touches.flatMap(({ heading }) => this.regions.get(heading)?.index ?? []);
    this.emit({ type: 'regions', scene: number, active, withNextItem: content !== null });
  }
}
