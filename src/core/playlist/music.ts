import { DEFAULT_LOOK, type Look } from '../card/look';
import { FAILURE_PAUSE_MS } from '../show/failure-policy';
import type { Mark } from '../show/marks';
import type { Effect, Input } from '../show/program';
import { DEFAULT_CONTROLS, MUSIC_LAYER } from '../stage/layers';
import { Loop } from './loop';

const TIMER = 'music';

/** Whether a show's clips make any sound. That is not known of one until it has started. */
export type OwnSound = 'heard' | 'silent' | 'unknown';

export const loudestOf = (sounds: OwnSound[]): OwnSound =>
  (['heard', 'unknown'] as const).find((one) => sounds.includes(one)) ?? 'silent';

/** The music behind a show's pictures. */
export class Music {
  restore = (): void => this.set([], DEFAULT_LOOK);
  private files: string[] = [];
  private loop: Loop | undefined;
  private isNew = false;
  private isPaused = false;
  private failuresInARow = 0;

  private since = 0;

  constructor(
    private readonly nextCueId: () => number,
    private readonly now: () => number,
  ) {}

  get marks(): Mark[] {
    const { loop, since, files } = this;
    return loop && files.length
      ? [{ part: 'music', layer: MUSIC_LAYER, nth: loop.nth, since, more: [] }]
      : [];
  }

  /** What is playing already plays on, so that a new pass of the playlist does not start it again. */
  set(files: string[], look: Look): void {
    if (files.join('\n') === this.files.join('\n')) return;
    const choices = files.map((file) => ({ content: { file }, look }));
    [this.files, this.loop, this.isNew] = [files, new Loop(MUSIC_LAYER, choices, this.nextCueId), true];
  }

  /** A table's own, which comes back after that of a playlist in it. */
  setUsual(files: string[], look: Look): void {
    this.restore = () => this.set(files, look);
    this.restore();
  }

  /** Undefined if the input is not the music's. */
  hear(input: Input): Effect[] | undefined {
    const { loop } = this;
    if (input.type === 'go' && input.mark.part === 'music') return this.begun(loop?.goTo(input.mark.nth));
    if (input.type === 'timer' && input.name === TIMER) return this.begun(loop?.goOn());
    if (!('cue' in input) || !loop?.has(input.cue)) return undefined;
    if (input.type === 'started') return [];
    this.failuresInARow = input.type === 'ended' ? 0 : this.failuresInARow + 1;
    return this.failuresInARow < this.files.length
      ? this.begun(loop.goOn())
      : [{ type: 'timer', name: TIMER, ms: FAILURE_PAUSE_MS }];
  }

  /** `other` is the show's own sound. While that is not known yet, music that is not playing waits. */
  follow(other: OwnSound): Effect[] {
    const { isNew, files, loop } = this;
    const isPaused = other === 'unknown' ? isNew || this.isPaused : other === 'heard';
    const effects: Effect[] = isNew
      ? [
          { type: 'cancel', name: TIMER },
          { type: 'halt', layer: MUSIC_LAYER },
        ]
      : [];
    if (files.length && isPaused !== this.isPaused) {
      effects.push({ type: 'controls', layer: MUSIC_LAYER, ...DEFAULT_CONTROLS, isPaused });
      this.isPaused = isPaused;
    }
    this.isNew = false;
    return [...effects, ...(isNew ? this.begun(loop?.play()) : [])];
  }

  private begun(effects: Effect[] = []): Effect[] {
    this.since = this.now();
    return effects;
  }
}
