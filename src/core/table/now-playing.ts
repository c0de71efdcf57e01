import { kindByName } from '../card/names';
import { isClip } from '../media-kinds';
import { loudestOf, type OwnSound } from '../playlist/music';
import { Playhead } from '../show/playhead';
import type { CueReport, Effect, Input, PlayEffect } from '../show/program';
import { MUSIC_LAYER } from '../stage/layers';
import type { EventCell } from './table';
import type { Timers } from './timers';

interface Layer {
  playhead: Playhead;
  /** The cells under `at:`, in the order of the playhead's timecodes. */
  marks: EventCell[];
  isPaused: boolean;
  /** Until it has ended or failed. */
  playing?: PlayEffect | undefined;
  start?: CueReport | undefined;
}

const isOfClip = ({ cue: { content } }: PlayEffect): boolean =>
  'file' in content && isClip({ kind: kindByName(content.file) });

/** Follows what each layer of a table plays, and how far it has got. */
export class NowPlaying {
  /** The `at:` cells whose time has come. Whoever reads them takes them out. */
  readonly due: EventCell[] = [];
  private readonly layers = new Map<number, Layer>();

  constructor(private readonly timers: Timers) {}

  get ownSound(): OwnSound {
    return loudestOf(
      [...this.layers.values()].map(({ playing, start }) => {
        if (start) return start.isHeard ? 'heard' : 'silent';
        return playing && isOfClip(playing) ? 'unknown' : 'silent';
      }),
    );
  }

  get numbers(): number[] {
    return [...this.layers.keys()];
  }

  /** Undefined unless a video is under way there. */
  filmOn(layer: number): CueReport['film'] {
    return this.layers.get(layer)?.start?.film;
  }

  /** Whether a clip has been called for there, and has yet to start. */
  isStarting(layer: number): boolean {
    const { playing, start } = this.layer(layer);
    return playing !== undefined && !start && isOfClip(playing);
  }

  /** What plays the same again: from `ms`, or else from where it is. */
  again(layer: number, ms?: number): PlayEffect | undefined {
    const { playing, playhead, start } = this.layer(layer);
    if (!playing || !start) return playing;
    const fromMs = Math.round(ms ?? playhead.ms);
    if (ms === undefined) playhead.set(fromMs, false);
    else playhead.cue(fromMs);
    return (this.layer(layer).playing = { ...playing, cue: { ...playing.cue, fromMs, follows: false } });
  }

  setMarks(layer: number, cells: EventCell[]): void {
    const own = this.layer(layer);
    const timed = cells.flatMap((cell) =>
      cell.heading.trigger.on === 'at' ? { cell, ms: cell.heading.trigger.ms } : [],
    );
    own.playhead.setTimecodes(timed.map(({ ms }, id) => ({ id, ms })));
    own.marks = timed.map(({ cell }) => cell);
  }

  setPaused(layer: number, isPaused: boolean): void {
    const own = this.layer(layer);
    own.isPaused = isPaused;
    own.playhead.set(own.playhead.ms, own.start !== undefined && !isPaused);
  }

  follow(effect: Effect): void {
    if ((effect.type !== 'play' && effect.type !== 'halt') || effect.layer === MUSIC_LAYER) return;
    const own = this.layer(effect.layer);
    const playing = effect.type === 'play' ? effect : undefined;
    if (playing?.cue.id !== own.playing?.cue.id) this.clear(own);
    own.playing = playing;
  }

  hear(input: Input): void {
    const cue = 'cue' in input ? input.cue : input.type === 'position' ? input.of : undefined;
    const own =
      cue === undefined
        ? undefined
        : [...this.layers.values()].find(({ playing }) => playing?.cue.id === cue);
    if (!own) return;
    const { playhead } = own;
    if (input.type === 'started') own.start = input;
    if (input.type === 'started') playhead.set(playhead.ms, !own.isPaused);
    if (input.type === 'position' && input.isJump) playhead.cue(input.ms);
    if (input.type === 'position' && own.start) playhead.set(input.ms, !own.isPaused);
    if (input.type === 'ended') playhead.passTo(input.durationMs ?? 0);
    if (input.type === 'ended' || input.type === 'failed') this.clear(own);
  }

  private clear(layer: Layer): void {
    layer.playing = layer.start = undefined;
    layer.playhead.cue(0);
  }

  private layer(number: number): Layer {
    const known = this.layers.get(number);
    if (known) return known;
    const playhead = new Playhead(this.timers.clockNamed(`at ${number}`), (id) =>
      this.due.push(...layer.marks.slice(id, id + 1)),
    );
    const layer: Layer = { playhead, marks: [], isPaused: false };
    this.layers.set(number, layer);
    return layer;
  }
}
