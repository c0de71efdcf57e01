import { foldName } from '../card/names';
import { isClip, isSoundOnly } from '../media-kinds';
import { FAILURE_PAUSE_MS, remedyFor } from '../show/failure-policy';
import { ENTER, FORECAST_CUES, type Content, type Cue, type Effect } from '../show/program';
import { endCellOf, type EventCell, type Heading, type State } from './table';

export interface TableRunnerOwner {
  emit(...effects: Effect[]): void;
  nextCueId(): number;
  /** Its commands have run, and its media is about to start. */
  entered(state: State): void;
  end(how: 'stop' | 'restart'): void;
}

/** A cue, with the state whose file it is. That is an earlier state while a video carries on. */
interface Turn {
  cue: Cue;
  source: State;
}

const LONGEST_TYPING = 4096;

/** Runs one of the parallel tables: holds its state, its timers and what it is playing. */
export class TableRunner {
  state: State;
  private playing: Turn | undefined;
  private ahead: Turn[] = [];
  private readonly timers = new Map<string, () => void>();
  private timeoutsAreSet = false;
  private typed = '';

  constructor(
    private readonly first: State,
    private readonly owner: TableRunnerOwner,
  ) {
    this.state = first;
  }

  /** `foreseen` is the forecast cue for this state, if the end of a file led here. */
  enter(state: State, foreseen?: Turn): void {
    this.cancelTimers();
    [this.state, this.typed, this.timeoutsAreSet] = [state, '', false];
    this.owner.emit(...state.entry);
    this.owner.entered(state);
    if (state.content) this.play(foreseen ?? this.turnOf(state, state.content));
    else if (state.kind !== 'nothing') this.recover(state);
    else {
      const { playing } = this;
      if (playing && isSoundOnly(playing.source)) this.halt();
      else if (playing && isClip(playing.source)) this.play(playing, this.ahead);
      this.setTimeouts();
    }
    this.setTimers('mstimeout');
  }

  /** Fires the leftmost cell whose column `matches`. */
  offer(matches: (heading: Heading) => boolean): void {
    const cell = this.state.cells.find(({ heading }) => matches(heading));
    if (cell) this.fire(cell);
  }

  offerText(on: string, text: string): void {
    const folded = foldName(text);
    this.offer(({ trigger }) => trigger.on === on && 'text' in trigger && trigger.text === folded);
  }

  /** A bar-code reader types its code, then Enter. Enter alone is the OK key of a remote. */
  type(key: string): void {
    const { typed } = this;
    this.typed = key === ENTER ? '' : (typed + key).slice(-LONGEST_TYPING);
    if (key !== ENTER) this.offerText('keyboard', key);
    else if (typed) this.offerText('usbstring', typed);
    else this.offerText('remote', 'SEL');
  }

  timerFired(name: string): void {
    const action = this.timers.get(name);
    this.timers.delete(name);
    action?.();
  }

  /** The kind of file that this cue is, if it is the one playing here. */
  kindOf(cue: number): State['kind'] | undefined {
    return this.playing?.cue.id === cue ? this.playing.source.kind : undefined;
  }

  cueReported(what: 'started' | 'shown' | 'ended' | 'failed'): void {
    const { playing, state } = this;
    if (!playing) return;
    const { source, cue } = playing;
    const endCell = endCellOf(state, source);
    if (what === 'failed') this.recover(source);
    else if (what === 'ended') {
      const [next, ...later] = this.ahead;
      [this.playing, this.ahead] = [undefined, later];
      if (endCell) this.fire(endCell, next);
      else this.play(next ?? this.turnOf(source, cue.content, { announce: false }), later);
    } else {
      this.setTimeouts();
      // A picture with a video's name would never end.
      if (what === 'shown' && endCell) this.setTimer('recover', FAILURE_PAUSE_MS, () => this.fire(endCell));
    }
  }

  stop(): void {
    this.cancelTimers();
    this.halt();
  }

  private fire({ effects, then }: EventCell, foreseen?: Turn): void {
    this.owner.emit(...effects);
    if (typeof then === 'object') this.enter(then, foreseen);
    else if (then !== 'stay') this.owner.end(then);
  }

  private turnOf(source: State, content: Content, more?: Partial<Cue>): Turn {
    const id = this.owner.nextCueId();
    return { source, cue: { id, content, look: source.look, follows: false, announce: true, ...more } };
  }

  /** `known` is what was forecast to follow it. */
  private play(turn: Turn, known: Turn[] = turn.cue.follows ? this.ahead : []): void {
    this.playing = turn;
    this.ahead = this.forecast(turn.source, known);
    const forecast = this.ahead.map(({ cue }) => cue);
    this.owner.emit({
      type: 'play',
      layer: this.state.layer,
      cue: turn.cue,
      forecast,
      sequel: 'jump',
    });
  }

  /** What follows if no input comes. Cues that are still right are kept, as the stage has joined them on. */
  private forecast(from: State, known: Turn[]): Turn[] {
    const turns: Turn[] = [];
    let [state, source, kept] = [this.state, from, known];
    while (turns.length < FORECAST_CUES && isClip(source)) {
      const cell = endCellOf(state, source);
      const next = cell?.then ?? source;
      // The registry is not looked up ahead: a counter may rise on the way there.
      if (typeof next === 'string' || !next.content || next.kind === 'registry') break;
      const announce = cell !== undefined;
      const old = kept[turns.length];
      if (old?.source !== next || old.cue.announce !== announce) kept = [];
      turns.push(kept[turns.length] ?? this.turnOf(next, next.content, { follows: true, announce }));
      [state, source] = [cell ? next : state, next];
    }
    return turns;
  }

  private halt(): void {
    [this.playing, this.ahead] = [undefined, []];
    this.owner.emit({ type: 'halt', layer: this.state.layer });
  }

  /** The file will not play. The state keeps its events, and something happens soon. */
  private recover(source: State): void {
    const { state } = this;
    const { content } = source;
    const endCell = endCellOf(state, source);
    this.halt();
    if (!content && !isSoundOnly(source)) this.owner.emit({ type: 'lacking', place: source.place });
    this.setTimeouts();
    // A state that nothing leads out of jumps back to the first.
    const remedy = remedyFor(endCell || !state.cells.length ? 'jump' : 'loop');
    if (remedy.do === 'move on')
      this.setTimer('recover', remedy.afterMs, () => (endCell ? this.fire(endCell) : this.enter(this.first)));
    else if (content) this.setTimer('recover', remedy.afterMs, () => this.play(this.turnOf(source, content)));
  }

  /** Once for each visit, so that a loop does not put them off. */
  private setTimeouts(): void {
    if (!this.timeoutsAreSet) this.setTimers('timeout');
    this.timeoutsAreSet = true;
  }

  private setTimers(on: 'timeout' | 'mstimeout'): void {
    for (const [index, cell] of this.state.cells.entries()) {
      const { trigger } = cell.heading;
      if (trigger.on === on) this.setTimer(`${index}`, trigger.ms, () => this.fire(cell));
    }
  }

  private setTimer(purpose: string, ms: number, action: () => void): void {
    const name = `${this.state.layer} ${purpose}`;
    this.timers.set(name, action);
    this.owner.emit({ type: 'timer', name, ms });
  }

  private cancelTimers(): void {
    for (const name of this.timers.keys()) this.owner.emit({ type: 'cancel', name });
    this.timers.clear();
  }
}
