import { SILENT_AUDIO_MODE } from '../../card/look';
import { kindByName } from '../../card/names';
import { TRANSITION_MS } from '../../card/transitions';
import { hasMovingPicture, isClip } from '../../media-kinds';
import { FAILURE_PAUSE_MS } from '../../show/failure-policy';
import type { Cue, CueReport, PlayEffect } from '../../show/program';
import type { ClipTime } from '../../sync/messages';
import { fileOf } from '../staging/preloader';
import type { Facts, MediaFacts } from './media-facts';

const A_STILL: Facts = { lengthMs: undefined, isSilent: true };

/** One cue's time on a layer, on the group's clock. */
interface Turn {
  cue: Cue;
  forecast: Cue[];
  zeroAt: number;
  /** When its next report may be made at the earliest. */
  notBefore: number;
  stage: 'called' | 'started' | 'over';
  /** The leader's, which counts in place of the file's own. */
  lengthMs?: number | undefined;
}

/** Stands in for the stage on one layer. It works out when each cue starts and ends, so every player finds the same times. */
export class LayerTime {
  turn: Turn | undefined;
  pausedAt: number | null = null;

  constructor(
    readonly number: number,
    private readonly facts: MediaFacts,
  ) {}

  get isOfClip(): boolean {
    const own = this.ownFacts;
    return own ? own.lengthMs !== undefined : isClip({ kind: kindByName(this.file) });
  }

  get ownLengthMs(): number | undefined {
    return this.ownFacts?.lengthMs;
  }

  /** Only for a clip that has yet to end. */
  get clipTime(): ClipTime | undefined {
    const { turn, number: layer, pausedAt } = this;
    if (!turn || turn.stage === 'over' || !this.isOfClip) return undefined;
    const lengthMs = turn.lengthMs ?? this.ownLengthMs ?? Infinity;
    return { layer, zeroAt: turn.zeroAt, lengthMs: lengthMs < Infinity ? lengthMs : null, pausedAt };
  }

  private get file(): string {
    return this.turn ? fileOf(this.turn.cue.content) : '';
  }

  private get ownFacts(): Facts | null | undefined {
    return this.file ? this.facts.of(this.file) : A_STILL;
  }

  play({ cue, forecast }: PlayEffect, at: number): void {
    const { turn } = this;
    const isSame =
      turn?.cue.id === cue.id && fileOf(cue.content) === this.file && cue.fromMs === turn.cue.fromMs;
    if (isSame) turn.forecast = forecast;
    else this.turn = { cue, forecast, zeroAt: at - (cue.fromMs ?? 0), notBefore: at, stage: 'called' };
    if (!isSame && this.pausedAt !== null) this.pausedAt = at;
    for (const { content } of isSame ? [] : [cue, ...forecast.slice(0, 1)])
      if ('file' in content) this.facts.look(content.file);
  }

  setPaused(isPaused: boolean, at: number): void {
    const { turn, pausedAt } = this;
    if (turn && !isPaused && pausedAt !== null && this.isOfClip) turn.zeroAt += at - pausedAt;
    this.pausedAt = isPaused ? (pausedAt ?? at) : null;
  }

  /** Gives whether the clip has been moved. */
  adopt({ zeroAt, lengthMs, pausedAt }: ClipTime): boolean {
    const { turn } = this;
    if (!turn || !this.isOfClip) return false;
    const isMoved = Math.abs(zeroAt - turn.zeroAt) >= 1;
    this.pausedAt = pausedAt;
    Object.assign(turn, { zeroAt, lengthMs: lengthMs ?? undefined });
    if (isMoved) turn.notBefore = Math.min(turn.notBefore, zeroAt);
    if (isMoved && turn.stage === 'over') turn.stage = 'started';
    return isMoved;
  }

  /** A follower lets the time of a file that will not play go by, as the others may be playing it. */
  nextReport(follows: boolean): { at: number; report: CueReport } | undefined {
    const { turn, isOfClip } = this;
    const own = this.ownFacts;
    const facts = own === null && follows && (!isOfClip || turn?.lengthMs) ? A_STILL : own;
    if (!turn || turn.stage === 'over' || facts === undefined) return undefined;
    const { cue, zeroAt, notBefore } = turn;
    const { id, look } = cue;
    if (!facts)
      return { at: notBefore + (follows ? FAILURE_PAUSE_MS : 0), report: { type: 'failed', cue: id } };
    if (!isOfClip) {
      const at = notBefore + (look.transition ? (look.transitionMs ?? TRANSITION_MS) : 0);
      return { at, report: { type: 'shown', cue: id, runMs: facts.runMs } };
    }
    const isMuted =
      facts.isSilent || !look.volume || (facts.film !== undefined && look.audioMode === SILENT_AUDIO_MODE);
    if (turn.stage === 'called')
      return { at: notBefore, report: { type: 'started', cue: id, isHeard: !isMuted, film: facts.film } };
    const durationMs = turn.lengthMs ?? facts.lengthMs ?? Infinity;
    if (this.pausedAt !== null || durationMs === Infinity) return undefined;
    return { at: Math.max(notBefore, zeroAt + durationMs), report: { type: 'ended', cue: id, durationMs } };
  }

  reported({ type }: CueReport): void {
    if (this.turn) this.turn.stage = type === 'started' ? 'started' : 'over';
  }

  /** The cue as the stage is to have it. A paused film is put on its very frame. */
  get timedCue(): Cue | undefined {
    const { turn, pausedAt } = this;
    if (!turn) return undefined;
    const { cue, zeroAt } = turn;
    if (pausedAt === null || !this.isOfClip) return { ...cue, zeroAt };
    const isFilm = hasMovingPicture({ kind: kindByName(this.file) });
    return {
      ...cue,
      zeroAt: undefined,
      ...(isFilm && { fromMs: Math.max(0, Math.round(pausedAt - zeroAt)) }),
    };
  }
}
