import { kindByName } from '../card/names';
import { MINUTE_MS, minuteAt } from '../hours/calendar';
import { holdsAt } from '../hours/period';
import { LIMITS } from '../limits';
import { isClip, isSoundOnly } from '../media-kinds';
import { describePlace, problemAt, type Place } from '../problem';
import {
  FORECAST_CUES,
  type Cue,
  type CueReport,
  type Effect,
  type Input,
  type Program,
} from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { Cursor, type CursorStep } from './cursor';
import { Loop } from './loop';
import { Music } from './music';
import type { PlayAction, PlaylistShow, Terms } from './playlist';
import { Dice } from './shuffle';

const REST_MS = 1000;
const FORECAST_LINES = 1000;
const TIMER = 'wait';
/** Its pictures take the place of the background, as those of the first layer do. */
const BACKDROP_LAYER = FIRST_LAYER + 2;

type Waiting = 'start' | 'timer' | 'button' | 'nothing' | Cue;

const kindOf = ({ content }: Cue): { kind: string | undefined } => ({
  kind: 'file' in content ? kindByName(content.file) : undefined,
});

export class PlaylistProgram implements Program {
  places: Place[] = [];
  private cursor: Cursor;
  private waitingFor: Waiting = 'start';
  private pass = { tookTime: false, played: false, skipped: false };
  private linesWithoutTime = 0;
  /** Counts down, to keep clear of the cursor's. */
  private otherCues = 0;
  private readonly music = new Music(() => --this.otherCues);
  private ownSound: Parameters<Music['follow']>[0] = 'silent';
  /** The clip that is on, if its line gives it a time. It is repeated or cut off to fill that. */
  private timed: { loop: Loop; ms: number | undefined } | undefined;
  private picture: 'none' | 'backdrop' | 'own' = 'none';

  constructor(
    private readonly show: PlaylistShow,
    private readonly surroundings: { seed: number; wallTime: () => number },
  ) {
    const isDue = ({ during }: Terms): boolean =>
      during?.every((period) => holdsAt(period, minuteAt(surroundings.wallTime()))) ?? true;
    this.cursor = new Cursor(show, new Dice(surroundings.seed), isDue);
  }

  handle(input: Input): Effect[] {
    return this.music.hear(input) ?? [...this.take(input), ...this.music.follow(this.ownSound)];
  }

  private take(input: Input): Effect[] {
    const { waitingFor: waiting, timed, show } = this;
    if (input.type === 'start' && input.from?.[0]) this.cursor = this.cursor.before(input.from[0]);
    if (input.type === 'start' && (show.ports.serial || show.ports.udp))
      return [{ type: 'ports', ...show.ports }, ...this.advance()];
    if (typeof waiting === 'string') return input.type === waiting ? this.advance() : [];
    if (timed && input.type === 'timer') return [{ type: 'halt', layer: FIRST_LAYER }, ...this.advance()];
    if (!('cue' in input) || !(timed?.loop.has(input.cue) ?? input.cue === waiting.id)) return [];

    if (input.type !== 'failed' && !isSoundOnly(kindOf(waiting))) this.picture = 'own';
    if (input.type === 'started') return this.started(input);
    if (input.type === 'ended' && timed) return timed.loop.goOn();
    const stayMs = input.type === 'shown' ? Math.max(waiting.look.slideMs, input.runMs ?? 0) : 0;
    if (stayMs) return [this.wait(stayMs)];
    if (input.type === 'ended' || (input.type === 'shown' && waiting.look.transition !== 0))
      this.timePasses();
    return [...(timed ? [{ type: 'cancel' as const, name: TIMER }] : []), ...this.advance()];
  }

  private started({ isHeard }: CueReport): Effect[] {
    const { timed } = this;
    this.ownSound = isHeard ? 'heard' : 'silent';
    if (!timed?.ms) return [];
    const { ms } = timed;
    timed.ms = undefined;
    this.timePasses();
    return [{ type: 'timer', name: TIMER, ms }];
  }

  /** Runs lines until one of them has to wait. */
  private advance(): Effect[] {
    const effects: Effect[] = [];
    [this.timed, this.ownSound] = [undefined, 'silent'];
    for (;;) {
      if (++this.linesWithoutTime > LIMITS.linesWithoutTime) return [...effects, this.wait(REST_MS)];
      const step = this.cursor.step();
      if (step) {
        if (this.run(step, effects) === 'waits') return effects;
        continue;
      }
      const { tookTime, played, skipped } = this.pass;
      const isEmptyForNow = skipped && !played;
      // What is past its date must not stay up. Nothing can fall due before the next minute.
      if (isEmptyForNow) effects.push(...this.takePictureAway());
      if (!tookTime)
        effects.push(
          this.wait(isEmptyForNow ? MINUTE_MS - (this.surroundings.wallTime() % MINUTE_MS) : REST_MS),
        );
      this.pass = { tookTime: false, played: false, skipped: false };
      if (!tookTime) return effects;
    }
  }

  private takePictureAway(): Effect[] {
    if (this.picture === 'none') return [];
    this.picture = 'none';
    return [
      { type: 'halt', layer: FIRST_LAYER },
      { type: 'blank', layer: FIRST_LAYER },
    ];
  }

  private play(cue: Cue, { forMs, backdrop }: PlayAction): Effect[] {
    const isOfClip = isClip(kindOf(cue));
    [this.waitingFor, this.pass.played, this.ownSound] = [cue, true, isOfClip ? 'unknown' : 'silent'];
    if (forMs && isOfClip)
      this.timed = { loop: new Loop(FIRST_LAYER, [cue], () => --this.otherCues, cue), ms: forMs };
    const effects = this.timed?.loop.play() ?? [
      { type: 'play', layer: FIRST_LAYER, cue, forecast: this.forecast(), sequel: 'next' },
    ];
    if (backdrop && this.picture !== 'own') {
      const shown = { ...cue, id: --this.otherCues, content: backdrop, follows: false, announce: false };
      effects.push({ type: 'play', layer: BACKDROP_LAYER, cue: shown, forecast: [], sequel: 'next' });
      this.picture = 'backdrop';
    } else if (this.picture === 'backdrop') effects.push({ type: 'halt', layer: BACKDROP_LAYER });
    return effects;
  }

  private run({ line, cue, refusal, isNotDue }: CursorStep, effects: Effect[]): 'waits' | 'done' {
    const { action, place, text } = line;
    this.pass.skipped ||= isNotDue ?? false;
    this.places = [place];
    if (this.show.debug && !isNotDue)
      effects.push({ type: 'debug', text: `${describePlace(place)}: ${text}` });
    if (refusal) effects.push({ type: 'problem', problem: problemAt(place, refusal) });
    if (cue && action.do === 'play') {
      effects.push(...this.play(cue, action));
      return 'waits';
    }
    switch (action.do) {
      case 'pause':
        if (action.ms === 0) return 'done';
        effects.push(this.wait(action.ms));
        return 'waits';
      case 'waitForButton':
        this.timePasses();
        this.waitingFor = 'button';
        return 'waits';
      case 'stop':
        this.waitingFor = 'nothing';
        return 'waits';
      case 'print':
        effects.push({ type: 'print', text: action.text });
        return 'done';
      case 'lights':
        effects.push({ type: 'lights', on: action.on, off: action.off });
        return 'done';
      case 'screen':
        effects.push({ type: 'screen', change: action.change });
        return 'done';
      case 'send':
        effects.push({ type: 'send', via: action.via, text: action.text, bytes: action.bytes });
        return 'done';
      case 'music':
        this.music.set(action.files, this.cursor.look);
        return 'done';
      default:
        return 'done';
    }
  }

  private forecast(): Cue[] {
    const cursor = this.cursor.copy();
    const cues: Cue[] = [];
    for (let lines = 0; lines < FORECAST_LINES && cues.length < FORECAST_CUES; lines++) {
      const step = cursor.step();
      if (step?.line.action.do === 'stop') break;
      if (!step?.cue) continue;
      cues.push(step.cue);
      if ((step.line.action as Terms).forMs && isClip(kindOf(step.cue))) break;
    }
    return cues;
  }

  private wait(ms: number): Effect {
    this.timePasses();
    [this.waitingFor, this.timed, this.ownSound] = ['timer', undefined, 'silent'];
    return { type: 'timer', name: TIMER, ms };
  }

  private timePasses(): void {
    this.pass.tookTime = true;
    this.linesWithoutTime = 0;
  }
}
