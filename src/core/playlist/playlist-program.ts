import { LIMITS } from '../limits';
import { describePlace, problemAt, type Place } from '../problem';
import { FORECAST_CUES, type Cue, type Effect, type Input, type Program } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { Cursor, type CursorStep } from './cursor';
import type { PlaylistShow } from './playlist';

const REST_MS = 1000;
const FORECAST_LINES = 1000;

type Waiting = 'start' | 'timer' | 'button' | 'nothing' | Cue;

export class PlaylistProgram implements Program {
  places: Place[] = [];
  private cursor: Cursor;
  private waitingFor: Waiting = 'start';
  private passTookTime = false;
  private linesWithoutTime = 0;

  constructor(private readonly show: PlaylistShow) {
    this.cursor = new Cursor(show);
  }

  handle(input: Input): Effect[] {
    const waiting = this.waitingFor;
    if (input.type === 'start' && input.from?.[0]) this.cursor = this.cursor.before(input.from[0]);
    if (typeof waiting === 'string') return input.type === waiting ? this.advance() : [];
    if (!('cue' in input) || input.cue !== waiting.id || input.type === 'started') return [];

    if (input.type === 'shown' && waiting.look.slideMs > 0) return [this.wait(waiting.look.slideMs)];
    if (input.type === 'ended' || (input.type === 'shown' && waiting.look.transition !== 0))
      this.timePasses();
    return this.advance();
  }

  /** Runs lines until one of them has to wait. */
  private advance(): Effect[] {
    const effects: Effect[] = [];
    for (;;) {
      if (++this.linesWithoutTime > LIMITS.linesWithoutTime) return [...effects, this.wait(REST_MS)];
      const step = this.cursor.step();
      if (step) {
        if (this.run(step, effects) === 'waits') return effects;
        continue;
      }
      const rests = !this.passTookTime;
      if (rests) effects.push(this.wait(REST_MS));
      this.passTookTime = false;
      if (rests) return effects;
    }
  }

  private run({ line, cue, refusal }: CursorStep, effects: Effect[]): 'waits' | 'done' {
    const { action, place, text } = line;
    this.places = [place];
    if (this.show.debug) effects.push({ type: 'debug', text: `${describePlace(place)}: ${text}` });
    if (refusal) effects.push({ type: 'problem', problem: problemAt(place, refusal) });
    if (cue) {
      this.waitingFor = cue;
      effects.push({ type: 'play', layer: FIRST_LAYER, cue, forecast: this.forecast(), sequel: 'next' });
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
      if (step?.cue) cues.push(step.cue);
    }
    return cues;
  }

  private wait(ms: number): Effect {
    this.timePasses();
    this.waitingFor = 'timer';
    return { type: 'timer', name: 'wait', ms };
  }

  private timePasses(): void {
    this.passTookTime = true;
    this.linesWithoutTime = 0;
  }
}
