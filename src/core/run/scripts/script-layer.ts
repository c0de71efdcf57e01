import type { Cancel, Clock } from '../../clock';
import { isClip, isPage, isSoundOnly } from '../../media-kinds';
import type { PlaybackEvent, PlayerControls, PlayRequest } from '../../script/runtime/link';
import { remedyFor } from '../../show/failure-policy';
import { Playhead } from '../../show/playhead';
import { FORECAST_CUES, type Choice, type Cue, type CueReport, type StageEffect } from '../../show/program';
import { EarlyEnd } from './early-end';

export interface ScriptLayerOwner {
  readonly clock: Clock;
  perform(effect: StageEffect): void;
  nextCueId(): number;
  groupTime(): number | undefined;
  exactLengthOf(file: string): number | undefined;
  /** Its picture is fully up. */
  appeared(player: ScriptLayer): void;
  /** If the script may be told of this player's end early, `tell` does so, and the script's calls are then held back. */
  runAhead(player: ScriptLayer, tell: () => void): void;
  catchUp(): void;
}

export interface RequestedFile extends PlayRequest {
  file: string;
  durationMs: number;
  playback: PlayerControls;
}

/** One of a script's players, on a layer of its own: its loop, its timecodes and its events. */
export class ScriptLayer {
  /** What it was last asked for, until it is stopped. */
  playing: RequestedFile | undefined;
  /** Of the picture that it has, playing or not. */
  depth = Infinity;
  private readonly playhead: Playhead;
  /** The one that is on, then the passes to come. Empty once it has ended. */
  private cues: Cue[] = [];
  private state: 'called' | 'called again' | 'between' | 'moving' = 'called';
  private cancelRetry: Cancel | undefined;
  private readonly earlyEnd: EarlyEnd;
  /** Set once the end has been told early. `next` is what the script has answered with. */
  private ahead: { next?: { file: RequestedFile; cue: Cue } } | undefined;

  constructor(
    readonly layer: number,
    private readonly owner: ScriptLayerOwner,
    private readonly tellScript: (turn: number, what: PlaybackEvent, id?: number) => void,
  ) {
    this.playhead = new Playhead(owner.clock, (id) => this.tell('timecode', id));
    this.earlyEnd = new EarlyEnd(owner.clock);
  }

  get positionMs(): number {
    return Math.min(this.playhead.ms, this.playing?.durationMs ?? Infinity);
  }

  get loops(): boolean {
    return this.playing !== undefined && isClip(this.playing) && this.playing.playback.loop !== 'off';
  }

  /** Plans the file to follow the one whose end has been told early. Gives when it starts, or nothing if it cannot follow. */
  join(file: RequestedFile): number | undefined {
    const { ahead, playing } = this;
    if (!ahead || ahead.next || file.kind !== playing?.kind || file.zeroAt !== undefined) return undefined;
    this.earlyEnd.clipAsked();
    ahead.next = { file, cue: this.newCue(true, file) };
    this.publish();
    return playing.durationMs - this.positionMs;
  }

  play(playing: RequestedFile): void {
    if (isClip(playing)) this.earlyEnd.clipAsked();
    this.playhead.cue(0);
    [this.playing, this.cues, this.state] = [playing, [], 'called'];
    if (!isSoundOnly(playing)) this.depth = playing.playback.depth;
    this.adjust(playing.playback);
    this.begin(0);
  }

  adjust(playback: PlayerControls): void {
    const { playing, layer, playhead } = this;
    const { loop, timecodes, ...controls } = playback;
    this.owner.perform({ type: 'controls', layer, ...controls });
    if (!playing) return;
    const hasNewLoop = loop !== playing.playback.loop;
    playing.playback = playback;
    if (this.ahead?.next) this.ahead.next.file.playback = playback;
    playhead.setSpeed(playback.speed ?? 1);
    if (playback.isPaused) playing.zeroAt = undefined;
    playhead.setTimecodes(timecodes);
    if (this.state === 'moving') playhead.set(playhead.ms, !playback.isPaused);
    if (hasNewLoop || playback.isPaused) this.publish();
  }

  seek(ms: number): boolean {
    const { playing } = this;
    if (!playing || !isClip(playing) || ms < 0 || ms >= playing.durationMs) return false;
    if (this.state === 'moving') this.state = 'between';
    playing.zeroAt = undefined;
    this.begin(ms);
    return true;
  }

  stop(): void {
    this.halt();
    this.playing = undefined;
  }

  hear(input: CueReport): void {
    const { playing, playhead } = this;
    if (!playing || input.cue !== this.cues[0]?.id) return;
    if (isPage(playing)) this.hearOfPage(input);
    else if (input.type === 'shown') this.owner.appeared(this);
    else if (input.type === 'started') this.started(playing);
    else if (this.ahead) this.reachEnd(this.ahead);
    else if (input.type === 'failed') this.failed(playing);
    else {
      playhead.passTo(playing.durationMs);
      if (!this.loops) this.earlyEnd.endTold(playing.file);
      if (playing.playback.loop !== 'seamless') this.tell('ended');
      if (!this.loops) this.halt();
      else {
        playhead.cue(0);
        [this.cues, this.state] = [this.cues.slice(1), 'between'];
        this.publish();
      }
    }
  }

  /** From the stage, which knows best. */
  correct(cue: number, ms: number): void {
    if (cue !== this.cues[0]?.id || this.state !== 'moving' || !this.playing) return;
    this.playhead.set(ms, !this.playing.playback.isPaused);
    this.watchEnd(this.playing);
  }

  private watchEnd(playing: RequestedFile): void {
    if (this.ahead) return;
    this.earlyEnd.watch(playing.file, playing.durationMs - this.positionMs, () => {
      const { isPaused, speed = 1, timecodes } = playing.playback;
      const isPlain = !this.loops && !isPaused && speed === 1 && playing.zeroAt === undefined;
      if (!isPlain || timecodes.some(({ ms }) => ms > this.positionMs)) return;
      this.owner.runAhead(this, () => {
        this.ahead = {};
        this.earlyEnd.endTold(playing.file);
        this.tell('ended');
      });
    });
  }

  private reachEnd({ next }: NonNullable<ScriptLayer['ahead']>): void {
    this.ahead = undefined;
    if (next) {
      this.playhead.cue(0);
      [this.playing, this.cues, this.state] = [next.file, [next.cue], 'called'];
      if (!isSoundOnly(next.file)) this.depth = next.file.playback.depth;
      this.adjust(next.file.playback);
      this.publish();
    } else this.halt();
    this.owner.catchUp();
  }

  /** A sign must not stay without its page because the script ignores the error. */
  private hearOfPage({ type }: CueReport): void {
    this.tell(type === 'failed' ? 'refused' : 'playing');
    if (type !== 'failed') return;
    this.halt();
    this.cancelRetry = this.owner.clock.after(remedyFor('loop').afterMs, () => this.begin(0));
  }

  private started(playing: RequestedFile): void {
    const isFirst = this.state === 'called' || this.state === 'called again';
    this.state = 'moving';
    if (isFirst) this.tell('playing');
    if (isFirst && !isSoundOnly(playing)) this.owner.appeared(this);
    this.playhead.set(this.playhead.ms, !playing.playback.isPaused);
    this.watchEnd(playing);
  }

  private failed(playing: RequestedFile): void {
    const { state } = this;
    const remedy = remedyFor(this.loops ? 'loop' : 'next', state === 'called');
    if (remedy.do === 'retry' && !remedy.afterMs) {
      this.state = 'called again';
      this.begin(this.playhead.ms);
      return;
    }
    this.halt();
    if (remedy.do === 'retry') this.cancelRetry = this.owner.clock.after(remedy.afterMs, () => this.begin(0));
    else if (isClip(playing)) {
      this.tell(state === 'called again' ? 'refused' : 'stumbled');
      // A script that waits for the end must not wait for ever.
      this.tell('ended');
    }
  }

  private begin(fromMs: number): void {
    this.forgetTimers();
    this.playhead.cue(fromMs);
    this.cues = [{ ...this.newCue(false), ...(fromMs ? { fromMs } : {}) }];
    this.publish();
  }

  private forgetTimers(): void {
    this.cancelRetry?.();
    this.earlyEnd.cancel();
    this.ahead = undefined;
  }

  private halt(): void {
    this.forgetTimers();
    this.playhead.set(this.positionMs, false);
    [this.cues, this.state] = [[], 'between'];
    this.owner.perform({ type: 'halt', layer: this.layer });
  }

  private newCue(follows: boolean, { file, look } = this.playing as RequestedFile): Cue {
    const choice: Choice = { content: { file }, look };
    return { ...choice, id: this.owner.nextCueId(), follows, announce: false };
  }

  private publish(): void {
    const [cue, ...forecast] = this.loops ? this.cues : this.cues.slice(0, 1);
    if (!cue) return;
    while (this.loops && forecast.length < FORECAST_CUES) forecast.push(this.newCue(true));
    this.cues = [cue, ...forecast];
    this.owner.perform({
      type: 'play',
      layer: this.layer,
      cue: { ...cue, zeroAt: this.zeroOf(cue) },
      forecast: this.ahead?.next ? [this.ahead.next.cue] : forecast,
      sequel: 'loop',
    });
  }

  /** A loop's passes are counted from the first, so that a player that comes late finds the same one. */
  private zeroOf({ follows }: Cue): number | undefined {
    const [{ playing, owner }, now] = [this, this.owner.groupTime()];
    if (playing?.zeroAt === undefined || now === undefined) return undefined;
    const { zeroAt, file, durationMs } = playing;
    const lengthMs = this.loops ? (owner.exactLengthOf(file) ?? durationMs) : Infinity;
    const passes = (now - zeroAt) / lengthMs;
    const whole = follows && this.state === 'between' ? Math.round(passes) : Math.floor(passes);
    return whole > 0 ? zeroAt + whole * lengthMs : zeroAt;
  }

  private tell(what: PlaybackEvent, id?: number): void {
    if (this.playing) this.tellScript(this.playing.turn, what, id);
  }
}
