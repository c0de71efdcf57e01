import { withoutLineEnd } from '../card/text';
import { hasMovingPicture } from '../media-kinds';
import { Music } from '../playlist/music';
import { CUES_A_PLAYER, PlaylistPlayer } from '../playlist/playlist-player';
import { Dice } from '../playlist/shuffle';
import { isSameLine, type Place } from '../problem';
import { OVERLAY_IDS } from '../show/drawings';
import type { Mark } from '../show/marks';
import {
  ENTER,
  type CueReport,
  type Effect,
  type Input,
  type OutsideInput,
  type Program,
  type Step,
  type Surroundings,
} from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { choiceOf, choicesFrom } from './choices';
import { NowPlaying } from './now-playing';
import { RandomPicks } from './random-picks';
import { Scenes } from './scenes';
import { showOf, type CellEffect, type State, type Table } from './table';
import { TableRunner, type TableRunnerOwner } from './table-runner';
import { Timers } from './timers';
import { Visit } from './visit';

/** The numbers of a playlist's cues come round again after this many have been begun. */
const PLAYLISTS_APART = 4000;
const FROM_VISITORS = ['activity', 'control', 'touch', 'button', 'keyboard', 'usbstring', 'remote'];

/** Runs a state table and those parallel to it. Each input is offered to every one. */
export class TableProgram implements Program, TableRunnerOwner {
  readonly timers: Timers;
  readonly picks: RandomPicks;
  readonly nowPlaying: NowPlaying;
  private readonly runners: TableRunner[];
  private readonly scenes: Scenes;
  private readonly visit: Visit;
  private readonly dice: Dice;
  private readonly music = new Music(
    () => this.nextCueId(),
    () => this.now(),
  );
  private effects: Effect[] = [];
  private cues = 0;
  private playlists = 0;
  private hasMoved = false;
  private isOver = false;

  constructor(
    private readonly table: Table,
    private readonly surroundings: Surroundings,
  ) {
    this.timers = new Timers(
      (effect) => this.emit(effect),
      () => surroundings.now(),
    );
    this.dice = new Dice(surroundings.seed);
    this.picks = new RandomPicks(table, surroundings.seed);
    this.nowPlaying = new NowPlaying(this.timers);
    this.runners = table.starts.map((first) => new TableRunner(first, this));
    this.scenes = new Scenes(table, surroundings.ignoresFlip);
    this.visit = new Visit(table, this.runners, this.nowPlaying);
  }

  get hasBackControl(): boolean {
    return this.table.visitorControls.includes('back');
  }

  get places(): Place[] {
    return this.runners.map(({ state }) => state.place);
  }

  get marks(): Mark[] {
    const { runners, picks, visit, table } = this;
    const timeless = (part: Mark['part'], more: number[]): Mark[] =>
      more.length ? [{ part, layer: FIRST_LAYER, nth: 0, since: 0, more }] : [];
    const paused = runners.reduce((bits, { isPaused }, at) => bits + (Number(isPaused) << at), 0);
    return [
      ...runners.flatMap((runner) => runner.marksAmong(table.states)),
      ...this.music.marks,
      ...timeless('picks', picks.numbers),
      ...timeless('wishes', [Number(this.isOver), paused, ...visit.wishes.numbers]),
    ];
  }

  get steps(): Step[] {
    const states = this.table.states.filter(({ layer }) => layer === FIRST_LAYER);
    return states.map((state) => ({ name: state.name, choice: choiceOf(state)[0] }));
  }

  now(): number {
    return this.surroundings.now();
  }

  isLed(): boolean {
    return this.surroundings.isLed();
  }

  handle(input: Input): Effect[] {
    const ofMusic = this.music.hear(input);
    if (ofMusic) return ofMusic;
    [this.effects, this.hasMoved] = [[], false];
    if (FROM_VISITORS.includes(input.type)) this.each((runner) => runner.visitorIsThere());
    this.nowPlaying.hear(input);
    this.fireTimecodes();
    this.take(input);
    this.fireTimecodes();
    return this.finish();
  }

  emit(...effects: CellEffect[]): void {
    for (const effect of effects) {
      if (effect.type === 'control') this.visit.choose(effect.control);
      else {
        this.effects.push(effect);
        this.nowPlaying.follow(effect);
      }
    }
  }

  nextCueId(): number {
    return ++this.cues;
  }

  entered(state: State): void {
    this.hasMoved = true;
    this.nowPlaying.setMarks(state.layer, state.cells);
    if (state.layer === FIRST_LAYER) this.emit(...this.scenes.switchTo(state));
  }

  playerFor(state: State, goesRound: () => boolean): PlaylistPlayer | undefined {
    const { playlist, layer } = state;
    const owner = { ...this.surroundings, music: this.music, isLed: () => false, goesRound };
    if (!playlist) return undefined;
    const cueBase = ((this.playlists++ % PLAYLISTS_APART) + 1) * CUES_A_PLAYER;
    return new PlaylistPlayer(showOf(state, playlist), owner, {
      layer,
      cueBase,
      seed: this.dice.below(2 ** 31),
      isPart: true,
    });
  }

  /** A playlist's own overlays and music end with its state. */
  leftPlaylist({ place }: State): void {
    const { look } = this.table;
    this.music.restore();
    for (const id of Object.values(OVERLAY_IDS))
      this.emit(
        this.opening.findLast((effect) => effect.id === id) ?? {
          type: 'draw',
          id,
          drawing: null,
          look,
          place,
        },
      );
  }

  visitorHasLeft(): void {
    this.visit.end();
  }

  end(how: 'stop' | 'restart'): void {
    this.isOver = true;
    for (const runner of this.runners) runner.stop();
    this.music.set([], this.table.look);
    this.emit(...this.scenes.switchTo({ cells: [], content: null }));
    if (how === 'restart') this.emit({ type: 'restart' });
  }

  private get opening(): Extract<Effect, { type: 'draw' }>[] {
    const { opening, look } = this.table;
    return opening.flatMap(({ action, place }) =>
      action.do === 'draw' ? { type: 'draw', id: action.id, drawing: action.drawing, look, place } : [],
    );
  }

  private take(input: Input): void {
    if (input.type === 'start') this.start(input.from ?? []);
    else if (input.type === 'timer') {
      if (!this.timers.fired(input.name)) this.each((runner) => runner.tellPlaylist(input));
    } else if ('cue' in input) this.hearOfCue(input);
    else if (input.type === 'go') this.go(input.mark);
    else if (input.type === 'control') this.emit(...this.visit.press(input));
    else if (input.type === 'activity') this.each((runner) => runner.tellPlaylist(input));
    else if (input.type !== 'position') this.hearFromOutside(input);
  }

  private start(from: Place[]): void {
    const { erasures, ports, states, opening } = this.table;
    const resumed = from.flatMap((place) => states.find((state) => isSameLine(state.place, place)) ?? []);
    this.emit(
      ...(resumed.length ? [] : erasures),
      { type: 'ports', ...ports },
      ...this.scenes.layout,
      ...this.opening,
    );
    for (const { action } of opening)
      if (action.do === 'music') this.music.setUsual(action.files, this.table.musicLook);
    this.each((runner) =>
      runner.enter(resumed.find(({ layer }) => layer === runner.state.layer) ?? runner.state),
    );
  }

  private go(mark: Mark): void {
    const { part, more } = mark;
    if (part === 'state') this.isOver = false;
    if (part === 'state') this.each((runner) => runner.go(mark, this.table.states));
    else if (part === 'line') this.each((runner) => runner.tellPlaylist({ type: 'go', mark }));
    else if (part === 'picks') this.picks.numbers = more;
    else {
      const [isOver, paused = 0, ...wishes] = more;
      this.visit.wishes.numbers = wishes;
      for (const [at, runner] of this.runners.entries())
        if (Number(runner.isPaused) !== ((paused >> at) & 1)) runner.switchPause();
      if (isOver && !this.isOver) this.end('stop');
    }
  }

  private fireTimecodes(): void {
    for (let cell; (cell = this.nowPlaying.due.shift());) {
      const { heading } = cell;
      for (const runner of this.runners)
        if (!this.isOver && runner.state.cells.includes(cell)) runner.offer((one) => one === heading);
    }
  }

  private finish(): Effect[] {
    const { runners, visit } = this;
    if (visit.hasNewLanguage) this.emit(...this.scenes.layout);
    if ((this.hasMoved || visit.hasNewLanguage) && !this.isOver) {
      const [states, likely] = [
        runners.map(({ state }) => state),
        runners.flatMap((runner) => runner.likelyStates),
      ];
      this.emit({ type: 'preload', choices: choicesFrom(states, likely) });
    }
    return [...visit.apply(this.effects), ...this.music.follow(this.nowPlaying.ownSound)];
  }

  private each(act: (runner: TableRunner) => void): void {
    for (const runner of this.runners) if (!this.isOver) act(runner);
  }

  private hearOfCue(report: CueReport): void {
    const { type, cue } = report;
    const isVideoEnd = type === 'ended' && hasMovingPicture({ kind: this.runners[0]?.kindOf(cue) });
    this.each((runner) => {
      if (runner.kindOf(cue)) runner.cueReported(type);
      else if (!isVideoEnd || !runner.offer(({ trigger }) => trigger.on === 'videoend'))
        runner.tellPlaylist(report);
    });
  }

  private hearFromOutside(input: OutsideInput): void {
    const isKey = input.type === 'remote' || (input.type === 'keyboard' && [' ', ENTER].includes(input.text));
    const isHit = input.type === 'touch' ? this.scenes.take(input) : undefined;
    let isTaken = false as boolean;
    this.each((runner) => {
      if (input.type === 'touch') runner.offer((heading) => isHit?.(heading) ?? false);
      else if (input.type === 'button') {
        if (!runner.offer(({ trigger }) => trigger.on === 'button' && trigger.button === input.button))
          runner.tellPlaylist(input);
      } else if (input.type === 'keyboard') isTaken = runner.type(input.text) || isTaken;
      else isTaken = runner.offerText(input.type, withoutLineEnd(input.text)) || isTaken;
    });
    if (isKey && !isTaken && 'text' in input)
      this.visit.key(input.text === ENTER ? 'SEL' : input.text.toUpperCase());
  }
}
