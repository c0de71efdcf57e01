import { foldName } from '../card/names';
import { isClip, isPage, isSoundOnly } from '../media-kinds';
import type { PlaylistPlayer } from '../playlist/playlist-player';
import { FAILURE_PAUSE_MS, remedyFor } from '../show/failure-policy';
import { hashOf, LED_WAIT_MS, type Mark } from '../show/marks';
import { ENTER, FORECAST_CUES, type Content, type Cue, type Input } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import type { NowPlaying } from './now-playing';
import type { RandomPicks } from './random-picks';
import {
  endCellOf,
  statesOf,
  type CellEffect,
  type EventCell,
  type Heading,
  type RandomPick,
  type State,
} from './table';
import type { Timers } from './timers';

export interface TableRunnerOwner {
  readonly hasBackControl: boolean;
  readonly timers: Timers;
  readonly picks: RandomPicks;
  readonly nowPlaying: NowPlaying;
  emit(...effects: CellEffect[]): void;
  nextCueId(): number;
  now(): number;
  /** Whether another card says when the first table moves on. */
  isLed(): boolean;
  /** Its commands have run, and its media is about to start. */
  entered(state: State): void;
  /** Undefined unless the state is a playlist. */
  playerFor(state: State, goesRound: () => boolean): PlaylistPlayer | undefined;
  leftPlaylist(state: State): void;
  /** A timer leads to the first state. */
  visitorHasLeft(): void;
  end(how: 'stop' | 'restart'): void;
}

/** A cue, with the state whose file it is. That is an earlier state while a video carries on. */
interface Turn {
  cue: Cue;
  source: State;
}

const LONGEST_TYPING = 4096;
const MOST_REMEMBERED = 32;
const MOST_TOLD = 8;
const BY_ITSELF = ['timeout', 'mstimeout', 'idle', 'at', 'videoend', 'audioend'];
/** After this long with no visitor, what is paused plays on. */
const LONGEST_PAUSE_MS = 60_000;

const isPick = (then: EventCell['then']): then is RandomPick => typeof then === 'object' && 'among' in then;

/** Runs one of the parallel tables: holds its state, its timers and what it is playing. */
export class TableRunner {
  state: State;
  isPaused = false;
  private playing: Turn | undefined;
  private ahead: Turn[] = [];
  private playlist: { player: PlaylistPlayer; source: State } | undefined;
  /** Its playlist's timers that have fired during a pause. */
  private heldInputs: Input[] = [];
  /** The states that `back` leads to, the next one last. */
  private earlier: State[] = [];
  private timeoutsAreSet = false;
  private typed = '';
  private since = 0;

  constructor(
    private readonly first: State,
    private readonly owner: TableRunnerOwner,
  ) {
    this.state = first;
  }

  get canGoBack(): boolean {
    return this.earlier.length > 0;
  }

  /** It is in its first state, and that only waits for a touch. */
  get isAttracting(): boolean {
    const { state, first } = this;
    return (
      state === first &&
      state.cells.some((cell) => cell.heading.trigger.on === 'touch' && statesOf(cell).length > 0)
    );
  }

  /** Those that no cell names for certain, and that may be next. */
  get likelyStates(): State[] {
    const picked = this.state.cells.flatMap(({ then }) => (isPick(then) ? this.owner.picks.peek(then) : []));
    const mayGoBack = this.state.cells.some(({ then }) => then === 'back') || this.owner.hasBackControl;
    return [...(mayGoBack ? this.earlier.slice(-1) : []), ...picked];
  }

  /** With those of its playlist. */
  marksAmong(states: State[]): Mark[] {
    const { state, since, playing, playlist, ahead, earlier } = this;
    const source = state.kind === 'nothing' ? (playlist?.source ?? playing?.source ?? state) : state;
    const own: Mark = {
      ...{ part: 'state', layer: state.layer, nth: states.indexOf(state), since, name: hashOf(state.name) },
      next: ahead[0] && states.indexOf(ahead[0].source),
      more: [source, ...earlier.slice(-MOST_TOLD)].map((one) => states.indexOf(one)),
    };
    return [own, ...(playlist?.player.marks ?? [])];
  }

  go({ nth, more }: Mark, states: State[]): void {
    const [state, source, ...earlier] = [nth, ...more].map((at) => states[at]);
    if (state?.layer !== this.state.layer) return;
    if (source) this.earlier = earlier.flatMap((one) => one ?? []);
    else if (state !== this.state) this.earlier = [...this.earlier, this.state].slice(-MOST_REMEMBERED);
    // Its video carries on under this state.
    if (source && source !== state && source !== (this.playlist ?? this.playing)?.source) this.enter(source);
    this.enter(state);
  }

  /** `foreseen` is the forecast cue for this state, if the end of a file led here. */
  enter(state: State, foreseen?: Turn): void {
    const { owner } = this;
    this.cancelTimers();
    if (state.kind !== 'nothing') this.leavePlaylist();
    [this.state, this.typed, this.timeoutsAreSet] = [state, '', false];
    this.since = owner.now();
    if (this.isPaused) this.switchPause();
    owner.emit(...state.entry);
    owner.entered(state);
    const player = owner.playerFor(state, () => !endCellOf(this.state, state));
    if (player) this.beginPlaylist(player);
    else if (state.content)
      this.play(foreseen?.source === state ? foreseen : this.turnOf(state, state.content));
    else if (state.kind !== 'nothing') this.recover(state);
    else {
      const { playing } = this;
      if (playing && isSoundOnly(playing.source)) this.halt();
      else if (playing && isClip(playing.source)) this.play(playing, this.ahead);
      this.setTimeouts();
    }
    this.setTimers('mstimeout');
    this.setTimers('idle');
  }

  goBack(): void {
    const state = this.earlier.pop();
    if (state) this.enter(state);
  }

  switchPause(): void {
    const { owner, playing, playlist } = this;
    if (!this.isPaused && !playlist && !(playing && isClip(playing.source))) return;
    this.isPaused = !this.isPaused;
    owner.nowPlaying.setPaused(this.state.layer, this.isPaused);
    this.limitPause();
    for (const input of this.heldInputs.splice(0)) this.tellPlaylist(input);
  }

  /** The counts of idle time begin again. */
  visitorIsThere(): void {
    this.setTimers('idle');
    this.limitPause();
  }

  /** Fires the leftmost cell whose column `matches`, and gives whether there is one. */
  offer(matches: (heading: Heading) => boolean): boolean {
    const cell = this.state.cells.find(({ heading }) => matches(heading));
    if (cell) this.fire(cell);
    return cell !== undefined;
  }

  /** An OSC message matches by its address alone too. */
  offerText(on: string, text: string): boolean {
    const texts = [foldName(text), ...(on === 'osc' ? foldName(text).split(' ', 1) : [])];
    return this.offer(
      ({ trigger }) => trigger.on === on && 'text' in trigger && texts.includes(trigger.text),
    );
  }

  /** A bar-code reader types its code, then Enter. Enter alone is the OK key of a remote. Gives whether the key is used up. */
  type(key: string): boolean {
    const { typed } = this;
    this.typed = key === ENTER ? '' : (typed + key).slice(-LONGEST_TYPING);
    if (key !== ENTER) return this.offerText('keyboard', key) || typed.trim() !== '';
    if (!typed.trim()) return this.offerText('remote', 'SEL');
    this.offerText('usbstring', typed);
    return true;
  }

  tellPlaylist(input: Input): void {
    const { playlist } = this;
    if (!playlist) return;
    if (this.isPaused && input.type === 'timer') this.heldInputs.push(input);
    else this.owner.emit(...playlist.player.hear(input));
    const endCell = playlist.player.isOver && endCellOf(this.state, playlist.source);
    if (!endCell) return;
    this.fire(endCell);
    // The cell has only done something, so the next pass begins.
    if (this.playlist === playlist) this.owner.emit(...playlist.player.goRound());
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
      // A page's pass is one slide long. A picture with a video's name would never end.
      const ms = Math.max(FAILURE_PAUSE_MS, isPage(source) ? source.look.slideMs : 0);
      if (what === 'shown' && endCell) this.setTimer('recover', ms, () => this.fire(endCell));
    }
  }

  stop(): void {
    this.cancelTimers();
    this.leavePlaylist();
    this.halt();
  }

  private fire(cell: EventCell, foreseen?: Turn): void {
    const [{ owner, state }, { heading, effects, then }] = [this, cell];
    if (
      state.layer === FIRST_LAYER &&
      then !== 'stay' &&
      BY_ITSELF.includes(heading.trigger.on) &&
      owner.isLed()
    ) {
      this.setTimer('led', LED_WAIT_MS, () => this.fire(cell));
      return;
    }
    const target = then === 'back' ? this.earlier.at(-1) : isPick(then) ? owner.picks.take(then) : then;
    const isReturn = target === this.first && ['timeout', 'mstimeout', 'idle'].includes(heading.trigger.on);
    if (isReturn && state.layer === FIRST_LAYER) owner.visitorHasLeft();
    owner.emit(...effects);
    if (typeof target === 'object') {
      if (isReturn) this.earlier = [];
      else if (then === 'back') this.earlier.pop();
      else if (target !== state) this.earlier = [...this.earlier, state].slice(-MOST_REMEMBERED);
      this.enter(target, foreseen);
    } else if (target === 'pause') this.switchPause();
    else if (target === 'stop' || target === 'restart') owner.end(target);
  }

  private beginPlaylist(player: PlaylistPlayer): void {
    this.halt();
    this.playlist = { player, source: this.state };
    this.owner.emit(...player.start([]));
    this.setTimeouts();
  }

  private leavePlaylist(): void {
    const { playlist } = this;
    [this.playlist, this.heldInputs] = [undefined, []];
    if (!playlist) return;
    this.owner.emit(...playlist.player.stop());
    if (playlist.source.layer === FIRST_LAYER) this.owner.leftPlaylist(playlist.source);
  }

  private limitPause(): void {
    if (this.isPaused) this.setTimer('pause', LONGEST_PAUSE_MS, () => this.switchPause());
    else this.owner.timers.cancel(`${this.state.layer} pause`);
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
    const picked: RandomPick[] = [];
    let [state, source, kept] = [this.state, from, known];
    while (turns.length < FORECAST_CUES && isClip(source)) {
      const cell = endCellOf(state, source);
      let next = cell?.then ?? source;
      if (next === 'back' && state === this.state && !turns.length) next = this.earlier.at(-1) ?? next;
      if (isPick(next)) {
        const pick = next;
        next = this.owner.picks.peek(pick, picked.filter((one) => one === pick).length);
        picked.push(pick);
      }
      // The registry is not looked up ahead: a counter may rise on the way there.
      if (typeof next === 'string' || !next.content || next.kind === 'registry' || next.playlist) break;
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

  private setTimers(on: 'timeout' | 'mstimeout' | 'idle'): void {
    for (const [index, cell] of this.state.cells.entries()) {
      const { trigger } = cell.heading;
      if (trigger.on === on) this.setTimer(`${index}`, trigger.ms, () => this.fire(cell));
    }
  }

  private setTimer(purpose: string, ms: number, action: () => void): void {
    this.owner.timers.set(`${this.state.layer} ${purpose}`, ms, action);
  }

  private cancelTimers(): void {
    this.owner.timers.cancelStartingWith(`${this.state.layer} `);
  }
}
