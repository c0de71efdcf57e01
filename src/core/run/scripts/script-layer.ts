import type { Cancel, Clock } from '../../clock';
import { isClip, isPage, isSoundOnly } from '../../media-kinds';
import type { PlaybackEvent, PlayerControls, PlayRequest } from '../../script/runtime/link';
import { remedyFor } from '../../show/failure-policy';
import { Playhead } from '../../show/playhead';
import { FORECAST_CUES, type Choice, type Cue, type CueReport, type StageEffect } from '../../show/program';

export interface ScriptLayerOwner {
  readonly clock: Clock;
  perform(effect: StageEffect): void;
  nextCueId(): number;
  groupTime(): number | undefined;
  exactLengthOf(file: string): number | undefined;
  /** Its picture is fully up. */
  appeared(player: ScriptLayer): void;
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

  constructor(
    readonly layer: number,
    private readonly owner: ScriptLayerOwner,
    private readonly tellScript: (turn: number, what: PlaybackEvent, id?: number) => void,
  ) {
    this.playhead = new Playhead(owner.clock, (id) => this.tell('timecode', id));
  }

  get positionMs(): number {
    return Math.min(this.playhead.ms, this.playing?.durationMs ?? Infinity);
  }

  get loops(): boolean {
    return this.playing !== undefined && isClip(this.playing) && this.playing.playback.loop !== 'off';
  }

  play(playing: RequestedFile): void {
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
    else if (input.type === 'failed') this.failed(playing);
    else {
      playhead.passTo(playing.durationMs);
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
    if (cue === this.cues[0]?.id && this.state === 'moving')
      this.playhead.set(ms, !this.playing?.playback.isPaused);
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
    this.cancelRetry?.();
    this.playhead.cue(fromMs);
    this.cues = [{ ...this.newCue(false), ...(fromMs ? { fromMs } : {}) }];
    this.publish();
  }

  private halt(): void {
    this.cancelRetry?.();
    this.playhead.set(this.positionMs, false);
    [this.cues, this.state] = [[], 'between'];
    this.owner.perform({ type: 'halt', layer: this.layer });
  }

  private newCue(follows: boolean): Cue {
    const { file, look } = this.playing as RequestedFile;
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
      forecast,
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
