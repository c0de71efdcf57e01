import { otherLights } from '../../card/values';
import type { Clock } from '../../clock';
import type { Choice, Cue } from '../../show/program';
import { DEFAULT_CONTROLS, type Controls } from '../../stage/layers';
import type { Seat } from '../host/seat';
import type { ShowEffects } from '../staging/show-effects';
import type { LayerTime } from './layer-time';
import { SteadyCues } from './steady-cues';
import type { TimedEffect, TimedProgram } from './timed-program';

type EffectType = TimedEffect['effect']['type'];

/** The stage holds these back itself, or they do no harm early. */
const AT_ONCE: EffectType[] = [
  'preload',
  'layout',
  'regions',
  'ports',
  'problem',
  'lacking',
  'visitor-controls',
];
/** Where all play the same card, these are the leader's alone. */
const LEADERS: EffectType[] = ['count', 'send', 'erase', 'export'];
const ONE_OFF: EffectType[] = [...LEADERS, 'print', 'debug', 'restart'];
/** What is older has only been caught up with. */
const STALE_MS = 1000;
/** A clip that is out by less than this is joined to the next, and steering makes up for it. */
const SAME_LENGTH_MS = 25;

/** For a show that another card leads: the layer of its steps, and what comes next there. */
export interface Led {
  layer: number;
  next: Choice | undefined;
}

/** Passes what a `TimedProgram` has worked out on to the stage and the devices, each at its time. */
export class TimedEffects {
  lights: number[] = [];
  private readonly layers = new Map<number, { cues: SteadyCues; controls: Controls; told: string }>();
  private cues = 0;

  constructor(
    private readonly timed: TimedProgram,
    private readonly effects: ShowEffects,
    private readonly seat: Seat,
    private readonly clock: Clock,
  ) {}

  /** The layer that the stage has this cue on. */
  layerOf(cue: number | undefined): LayerTime | undefined {
    const [number] =
      [...this.layers].find(([, { cues }]) => cue !== undefined && cues.current?.id === cue) ?? [];
    return this.timed.layers.get(number ?? NaN);
  }

  setLights(on: number[], at: number): void {
    this.timed.effects.push({ at, effect: { type: 'lights', on, off: otherLights(on) } });
  }

  /**
   * `isCopy`: another plays this very card, and leads. `isCatchingUp`: they come of putting the program right, so what is
   * done only once has been done.
   */
  pass(isCopy: boolean, isCatchingUp: boolean): void {
    const now = this.seat.member.now();
    for (const { at, effect } of this.timed.effects.splice(0)) {
      const isPast = at < now - STALE_MS || (isCopy && isCatchingUp);
      if ((isCopy && LEADERS.includes(effect.type)) || (isPast && ONE_OFF.includes(effect.type))) continue;
      if (effect.type === 'lights')
        this.lights = [
          ...new Set([...this.lights.filter((light) => !effect.off.includes(light)), ...effect.on]),
        ].sort();
      if (effect.type === 'controls') this.layer(effect.layer).controls = effect;
      else if (at <= now || AT_ONCE.includes(effect.type)) this.perform(effect);
      else this.clock.after(at - now, () => this.perform(effect));
    }
  }

  passLayers(led: Led | undefined): void {
    for (const layer of this.timed.layers.values())
      this.passLayer(layer, led?.layer === layer.number ? led : undefined);
  }

  private perform(effect: TimedEffect['effect']): void {
    if (this.effects.driver.isStopped) return;
    const isEnding = effect.type === 'halt' || effect.type === 'blank';
    if (isEnding && this.timed.layers.get(effect.layer)?.turn) return;
    if (effect.type === 'halt') this.layer(effect.layer).cues.clear();
    // Those of an earlier time may still be on their way.
    this.effects.perform(
      effect.type === 'lights' ? { ...effect, on: this.lights, off: otherLights(this.lights) } : effect,
    );
  }

  private passLayer(time: LayerTime, led: Led | undefined): void {
    const { number: layer, timedCue: cue, turn, clipTime } = time;
    const own = this.layer(layer);
    const controls = { ...own.controls, isPaused: time.pausedAt !== null };
    if (JSON.stringify(controls) !== own.told) this.effects.perform({ ...controls, type: 'controls', layer });
    own.told = JSON.stringify(controls);
    if (!cue || !turn) return;

    const lengthMs = turn.lengthMs ?? time.ownLengthMs;
    const fits = Math.abs((lengthMs ?? 0) - (time.ownLengthMs ?? 0)) < SAME_LENGTH_MS;
    const ledTo: Cue[] = led?.next
      ? [{ ...led.next, id: 0, follows: turn.lengthMs !== undefined, announce: true }]
      : [];
    const forecast = (led ? ledTo : turn.forecast).map((one, at) =>
      at || fits ? one : { ...one, follows: false },
    );
    const endsAt = clipTime?.lengthMs ? clipTime.zeroAt + clipTime.lengthMs : undefined;
    const [first, ...rest] = own.cues.follow([cue, ...forecast], endsAt) ?? [];
    // A file that will not play here keeps its time, so the clips around it are not joined.
    if (first) this.effects.perform({ type: 'play', layer, cue: first, forecast: rest, sequel: 'jump' });
  }

  private layer(number: number): { cues: SteadyCues; controls: Controls; told: string } {
    const layer = this.layers.get(number) ?? {
      cues: new SteadyCues(() => ++this.cues),
      controls: DEFAULT_CONTROLS,
      told: JSON.stringify(DEFAULT_CONTROLS),
    };
    this.layers.set(number, layer);
    return layer;
  }
}
