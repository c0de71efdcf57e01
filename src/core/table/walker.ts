import { foldName } from '../card/names';
import { ENTER, FORECAST_CUES, type Content, type Cue, type Effect } from '../program';
import { endWireOf, isClipState, type Heading, type State, type Wire } from './table';

export interface WalkerOwner {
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

const RECOVER_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const LONGEST_TYPING = 4096;

/** Walks one of the parallel tables: holds its state, its timers and what it is playing. */
export class Walker {
  state: State;
  private playing: Turn | undefined;
  private ahead: Turn[] = [];
  private readonly timers = new Map<string, () => void>();
  private timeoutsAreSet = false;
  private retryMs = RECOVER_MS;
  private typed = '';

  constructor(
    private readonly first: State,
    private readonly owner: WalkerOwner,
  ) {
    this.state = first;
  }

  /** `foreseen` is the forecast cue for this state, if the end of a file led here. */
  enter(state: State, foreseen?: Turn): void {
    this.cancelTimers();
    [this.state, this.typed, this.timeoutsAreSet, this.retryMs] = [state, '', false, RECOVER_MS];
    this.owner.emit(...state.entry);
    this.owner.entered(state);
    if (state.content) this.play(foreseen ?? this.turnOf(state, state.content));
    else if (state.kind !== 'nothing') this.recover(state);
    else {
      if (this.playing?.source.kind === 'audio') this.halt();
      else if (this.playing?.source.kind === 'video') this.play(this.playing, this.ahead);
      this.setTimeouts();
    }
    this.setTimers('mstimeout');
  }

  /** Fires the leftmost wired column that `matches`. */
  offer(matches: (heading: Heading) => boolean): void {
    const wire = this.state.wires.find(({ heading }) => matches(heading));
    if (wire) this.fire(wire);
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
    const endWire = endWireOf(state, source);
    if (what === 'failed') this.recover(source);
    else if (what === 'ended') {
      const [next, ...later] = this.ahead;
      [this.playing, this.ahead, this.retryMs] = [undefined, later, RECOVER_MS];
      if (endWire) this.fire(endWire, next);
      else this.play(next ?? this.turnOf(source, cue.content, { announce: false }), later);
    } else {
      this.setTimeouts();
      // A picture with a video's name would never end.
      if (what === 'shown' && endWire) this.setTimer('recover', RECOVER_MS, () => this.fire(endWire));
    }
  }

  stop(): void {
    this.cancelTimers();
    this.halt();
  }

  private fire({ effects, then }: Wire, foreseen?: Turn): void {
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
      channel: this.state.channel,
      cue: turn.cue,
      forecast,
      skipsBroken: false,
    });
  }

  /** What follows if no input comes. Cues that are still right are kept, as the stage has joined them on. */
  private forecast(from: State, known: Turn[]): Turn[] {
    const turns: Turn[] = [];
    let [state, source, kept] = [this.state, from, known];
    while (turns.length < FORECAST_CUES && isClipState(source)) {
      const wire = endWireOf(state, source);
      const next = wire?.then ?? source;
      // The registry is not looked up ahead: a counter may rise on the way there.
      if (typeof next === 'string' || !next.content || next.kind === 'registry') break;
      const announce = wire !== undefined;
      const old = kept[turns.length];
      if (old?.source !== next || old.cue.announce !== announce) kept = [];
      turns.push(kept[turns.length] ?? this.turnOf(next, next.content, { follows: true, announce }));
      [state, source] = [wire ? next : state, next];
    }
    return turns;
  }

  private halt(): void {
    [this.playing, this.ahead] = [undefined, []];
    this.owner.emit({ type: 'halt', channel: this.state.channel });
  }

  /** The file will not play. The state keeps its events, and something happens soon. */
  private recover(source: State): void {
    const { state, retryMs } = this;
    const { content } = source;
    const endWire = endWireOf(state, source);
    this.halt();
    this.setTimeouts();
    if (endWire) this.setTimer('recover', RECOVER_MS, () => this.fire(endWire));
    else if (!state.wires.length) this.setTimer('recover', RECOVER_MS, () => this.enter(this.first));
    else if (content) {
      // The cause may pass, and this may be the loop that the sign spends its day in.
      this.retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
      this.setTimer('recover', retryMs, () => this.play(this.turnOf(source, content)));
    }
  }

  /** Once for each visit, so that a loop does not put them off. */
  private setTimeouts(): void {
    if (!this.timeoutsAreSet) this.setTimers('timeout');
    this.timeoutsAreSet = true;
  }

  private setTimers(on: 'timeout' | 'mstimeout'): void {
    for (const [index, wire] of this.state.wires.entries()) {
      const { trigger } = wire.heading;
      if (trigger.on === on) this.setTimer(`${index}`, trigger.ms, () => this.fire(wire));
    }
  }

  private setTimer(purpose: string, ms: number, action: () => void): void {
    const name = `${this.state.channel} ${purpose}`;
    this.timers.set(name, action);
    this.owner.emit({ type: 'timer', name, ms });
  }

  private cancelTimers(): void {
    for (const name of this.timers.keys()) this.owner.emit({ type: 'cancel', name });
    this.timers.clear();
  }
}
