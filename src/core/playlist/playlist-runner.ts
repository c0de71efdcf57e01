import { kindByName } from '../card/names';
import { MINUTE_MS, minuteAt } from '../hours/calendar';
import { holdsAt } from '../hours/period';
import { LIMITS } from '../limits';
import { isClip, isPage, isSoundOnly, staysUp } from '../media-kinds';
import { describePlace, problemAt, type Place } from '../problem';
import { FAILURE_PAUSE_MS } from '../show/failure-policy';
import { hashOf, LED_WAIT_MS, type Mark } from '../show/marks';
import { FORECAST_CUES, type Cue, type CueReport, type Effect, type Input } from '../show/program';
import { BACKDROP_LAYER, FIRST_LAYER } from '../stage/layers';
import { Cursor, nameOf, playsOf, type CursorStep, type Found } from './cursor';
import { effectsOf, linesThatStillCount } from './line-effects';
import { Loop } from './loop';
import type { Music, OwnSound } from './music';
import type { Line, PlayAction, Playlist, PlaylistShow, Terms } from './playlist';
import { Dice, type Dealt } from './shuffle';

const REST_MS = 1000;
const FORECAST_LINES = 1000;

/** `hasRested`: the pass before took no time. */
const NEW_PASS = { tookTime: false, played: false, skipped: false, hasRested: false };

type Waiting = 'start' | 'timer' | 'button' | 'nothing' | Cue;

export interface RunnerOwner {
  readonly music: Pick<Music, 'set'>;
  now(): number;
  wallTime(): number;
  isLed(runner: PlaylistRunner): boolean;
  /** It has been through all its lines. Gives whether to begin again. */
  goesRound(runner: PlaylistRunner): boolean;
}

export interface RunnerOptions {
  layer: number;
  seed: number;
  /** Its cues are numbered up and down from here. */
  cueBase: number;
  /** It is only a part of what is on the screen, so a lone still stays, and with nothing to play it has no more to do. */
  isPart: boolean;
}

const kindOf = ({ content }: Pick<Cue, 'content'>): { kind: string | undefined } => ({
  kind: 'file' in content ? kindByName(content.file) : undefined,
});

/** What a playlist plays, if that is one thing at all times, and nothing else in it takes time. */
function loneContentOf(playlist: Playlist): Pick<Cue, 'content'> | undefined {
  const [only, other] = playlist
    .map(({ action }) => action)
    .filter((action) => ['play', 'call', 'pause', 'waitForButton'].includes(action.do));
  return only?.do === 'play' && !other && !only.forMs && !only.during ? only : undefined;
}

/** Runs the lines of one playlist, or of one of its zones, on one layer. */
export class PlaylistRunner {
  places: Place[] = [];
  ownSound: OwnSound = 'silent';
  private cursor: Cursor;
  private waitingFor: Waiting = 'start';
  private pass = { ...NEW_PASS };
  private linesWithoutTime = 0;
  /** Counts down, to keep clear of the cursor's. */
  private otherCues: number;
  /** The clip that is on, if its line gives it a time. It is repeated or cut off to fill that. */
  private timed: { loop: Loop; ms: number | undefined } | undefined;
  private picture: 'none' | 'backdrop' | 'own' = 'none';
  /** The page that should be up, and how long it stays, while that is what the playlist waits for. */
  private page: { cue: Cue; hasFailed: boolean; stayMs?: number | undefined } | undefined;
  private latest: { line: Line; next: Line | undefined; since: number; more: number[] } | undefined;
  private knownPlays: Dealt[] | undefined;
  readonly layer: number;
  private readonly timers: Record<'wait' | 'retry', string>;

  constructor(
    private readonly show: PlaylistShow,
    private readonly owner: RunnerOwner,
    private readonly options: RunnerOptions,
  ) {
    const { layer, seed, cueBase } = options;
    const isDue = ({ during }: Terms): boolean =>
      during?.every((period) => holdsAt(period, minuteAt(owner.wallTime()))) ?? true;
    this.cursor = new Cursor(show, new Dice(seed), isDue, cueBase);
    [this.layer, this.otherCues] = [layer, cueBase];
    this.timers = { wait: `wait ${layer}`, retry: `retry ${layer}` };
  }

  start(from: Place[]): Effect[] {
    for (const place of from) {
      const found = this.cursor.before(place);
      if (found) return this.runFrom(found);
    }
    return this.runLines();
  }

  get plays(): Dealt[] {
    return (this.knownPlays ??= playsOf(this.show));
  }

  get mark(): Mark | undefined {
    if (!this.latest) return undefined;
    const { line, next, since, more } = this.latest;
    const nthOf = (one: Line): number =>
      Math.max(
        0,
        this.plays.findIndex((play) => play.line === one),
      );
    const { layer } = this;
    return {
      part: 'line',
      layer,
      nth: nthOf(line),
      next: next && nthOf(next),
      since,
      name: hashOf(nameOf(line)),
      more,
    };
  }

  go({ nth, more }: Mark): Effect[] {
    const line = this.plays[nth]?.line;
    const found = line && this.cursor.find(line, more);
    return found ? [...this.stop(), ...this.runFrom(found)] : [];
  }

  private runFrom({ cursor, passed }: Found): Effect[] {
    this.cursor = cursor;
    const effects = linesThatStillCount(passed).flatMap((one) => this.carryOut(one));
    return [...effects, ...this.runLines()];
  }

  /** Its picture stays. */
  stop(): Effect[] {
    [this.waitingFor, this.page] = ['nothing', undefined];
    return Object.values(this.timers).map((name) => ({ type: 'cancel', name }));
  }

  hear(input: Input): Effect[] {
    const { waitingFor: waiting, timed, layer } = this;
    const ofPage = this.hearOfPage(input);
    if (ofPage || (input.type === 'timer' && input.name !== this.timers.wait)) return ofPage ?? [];
    if (typeof waiting === 'string') return input.type === waiting ? this.advance() : [];
    if (timed && input.type === 'timer') return [{ type: 'halt', layer }, ...this.advance()];
    if (!('cue' in input) || !(timed?.loop.has(input.cue) ?? input.cue === waiting.id)) return [];

    if (input.type !== 'failed' && !isSoundOnly(kindOf(waiting))) this.picture = 'own';
    if (input.type === 'started') return this.started(input);
    if (input.type === 'ended' && timed) return timed.loop.goOn();
    const stayMs = input.type === 'shown' ? Math.max(waiting.look.slideMs, input.runMs ?? 0) : 0;
    if (stayMs && this.page?.cue === waiting) this.page.stayMs = stayMs;
    if (stayMs) return [this.wait(stayMs)];
    if (input.type === 'ended' || (input.type === 'shown' && waiting.look.transition !== 0))
      this.timePasses();
    return [...(timed ? [{ type: 'cancel' as const, name: this.timers.wait }] : []), ...this.advance()];
  }

  /** A page may fail at any time. The playlist then goes on, or tries it again if it has nowhere to go. */
  private hearOfPage(input: Input): Effect[] | undefined {
    const { page, layer } = this;
    if (!page) return undefined;
    if (input.type === 'activity') return page.stayMs ? [this.wait(page.stayMs)] : [];
    if (input.type === 'timer' && input.name === this.timers.retry) {
      this.page = { cue: { ...page.cue, id: --this.otherCues, follows: false }, hasFailed: false };
      return [{ type: 'play', layer, cue: this.page.cue, forecast: [], sequel: 'loop' }];
    }
    if (input.type !== 'failed' || input.cue !== page.cue.id) return undefined;
    page.hasFailed = true;
    if (this.waitingFor === page.cue) return undefined;
    return page.stayMs ? [{ type: 'cancel', name: this.timers.wait }, ...this.advance()] : this.retryPage();
  }

  private retryPage(): Effect[] {
    return this.page?.hasFailed ? [{ type: 'timer', name: this.timers.retry, ms: FAILURE_PAUSE_MS }] : [];
  }

  private standStill(until: 'button' | 'nothing'): Effect[] {
    this.waitingFor = until;
    return this.retryPage();
  }

  private started({ isHeard }: CueReport): Effect[] {
    const { timed } = this;
    // An address that looked like a page's may have turned out to be a stream's.
    [this.ownSound, this.page] = [isHeard ? 'heard' : 'silent', undefined];
    if (!timed?.ms) return [];
    const { ms } = timed;
    timed.ms = undefined;
    this.timePasses();
    return [{ type: 'timer', name: this.timers.wait, ms }];
  }

  private advance(): Effect[] {
    return this.owner.isLed(this) ? [this.wait(LED_WAIT_MS)] : this.runLines();
  }

  /** Until one of them has to wait. */
  private runLines(): Effect[] {
    const effects: Effect[] = [];
    [this.timed, this.ownSound] = [undefined, 'silent'];
    if (this.page) this.page.stayMs = undefined;
    for (;;) {
      if (++this.linesWithoutTime > LIMITS.linesWithoutTime) return [...effects, this.wait(REST_MS)];
      const step = this.cursor.step();
      if (step) {
        if (this.run(step, effects) === 'waits') return effects;
        continue;
      }
      const { tookTime, played, skipped, hasRested } = this.pass;
      const isEmptyForNow = skipped && !played;
      const stands = ((tookTime || hasRested) && !this.owner.goesRound(this)) || this.hasNoMoreToDo;
      if (stands) this.pass = { ...NEW_PASS };
      if (stands) return [...effects, ...this.standStill('nothing')];
      // What is past its date must not stay up. Nothing can fall due before the next minute.
      if (isEmptyForNow) effects.push(...this.takePictureAway());
      if (!tookTime)
        effects.push(this.wait(isEmptyForNow ? MINUTE_MS - (this.owner.wallTime() % MINUTE_MS) : REST_MS));
      this.pass = { ...NEW_PASS, hasRested: !tookTime };
      if (!tookTime) return effects;
    }
  }

  /** At the end of a pass. A page that was loaded again would lose what a visitor is doing. */
  private get hasNoMoreToDo(): boolean {
    const { isPart } = this.options;
    const lone = this.pass.played ? loneContentOf(this.show.top) : undefined;
    if (!lone) return isPart && !Object.values(this.pass).includes(true);
    const stays = isPage(kindOf(lone)) ? this.page !== undefined : isPart && staysUp(kindOf(lone));
    return stays && this.pass.tookTime && this.picture === 'own';
  }

  private takePictureAway(): Effect[] {
    if (this.picture === 'none') return [];
    this.picture = 'none';
    return [
      { type: 'halt', layer: this.layer },
      { type: 'blank', layer: this.layer },
    ];
  }

  private play(cue: Cue, { forMs, backdrop }: PlayAction, forecast: Cue[]): Effect[] {
    const { layer } = this;
    const isOfClip = isClip(kindOf(cue));
    const retry: Effect[] = this.page ? [{ type: 'cancel', name: this.timers.retry }] : [];
    this.page = isPage(kindOf(cue)) ? { cue, hasFailed: false } : undefined;
    [this.waitingFor, this.pass.played, this.ownSound] = [cue, true, isOfClip ? 'unknown' : 'silent'];
    if (forMs && isOfClip)
      this.timed = { loop: new Loop(layer, [cue], () => --this.otherCues, cue), ms: forMs };
    const effects = this.timed?.loop.play() ?? [{ type: 'play', layer, cue, forecast, sequel: 'next' }];
    if (backdrop && this.picture !== 'own' && layer === FIRST_LAYER) {
      const shown = { ...cue, id: --this.otherCues, content: backdrop, follows: false, announce: false };
      effects.push({ type: 'play', layer: BACKDROP_LAYER, cue: shown, forecast: [], sequel: 'next' });
      this.picture = 'backdrop';
    } else if (this.picture === 'backdrop') effects.push({ type: 'halt', layer: BACKDROP_LAYER });
    return [...retry, ...effects];
  }

  private run({ line, cue, refusal, isNotDue }: CursorStep, effects: Effect[]): 'waits' | 'done' {
    const { action, place, text } = line;
    this.pass.skipped ||= isNotDue ?? false;
    this.places = [place];
    if (this.show.debug && !isNotDue)
      effects.push({ type: 'debug', text: `${describePlace(place)}: ${text}` });
    if (refusal) effects.push({ type: 'problem', problem: problemAt(place, refusal) });
    if (cue && action.do === 'play') {
      const more = this.cursor.whereabouts;
      const coming = this.forecast();
      this.latest = { line, next: coming[0]?.line, since: this.owner.now(), more };
      effects.push(
        ...this.play(
          cue,
          action,
          coming.flatMap((step) => step.cue ?? []),
        ),
      );
      return 'waits';
    }
    switch (action.do) {
      case 'pause':
        if (action.ms === 0) return 'done';
        effects.push(this.wait(action.ms));
        return 'waits';
      case 'waitForButton':
        this.timePasses();
        effects.push(...this.standStill('button'));
        return 'waits';
      case 'stop':
        effects.push(...this.standStill('nothing'));
        return 'waits';
      default:
        effects.push(...this.carryOut(line));
        return 'done';
    }
  }

  private carryOut(line: Line): Effect[] {
    const { look } = this.cursor;
    if (line.action.do === 'music') this.owner.music.set(line.action.files, look);
    return effectsOf(line, look);
  }

  private forecast(): CursorStep[] {
    const cursor = this.cursor.copy();
    const cues: CursorStep[] = [];
    for (let lines = 0; lines < FORECAST_LINES && cues.length < FORECAST_CUES; lines++) {
      const step = cursor.step();
      if (step?.line.action.do === 'stop') break;
      if (!step?.cue) continue;
      cues.push(step);
      if ((step.line.action as Terms).forMs && isClip(kindOf(step.cue))) break;
    }
    return cues;
  }

  private wait(ms: number): Effect {
    this.timePasses();
    [this.waitingFor, this.timed, this.ownSound] = ['timer', undefined, 'silent'];
    return { type: 'timer', name: this.timers.wait, ms };
  }

  private timePasses(): void {
    this.pass.tookTime = true;
    this.linesWithoutTime = 0;
  }
}
