import type { Card } from '../../load/card';
import type { Effect, Input, Program } from '../../show/program';
import type { OutwardEffect } from '../staging/show-effects';
import { LayerTime } from './layer-time';
import { MediaFacts } from './media-facts';

export interface TimedEffect {
  at: number;
  effect: Exclude<OutwardEffect, { type: 'play' }>;
}

export interface Waiting {
  /** Another player leads. */
  follows: boolean;
  /** The clip on this layer ends only when the leader's does. */
  heldLayer: number | undefined;
}

/** A clip may have looped for months under one state of the leader's. Past this many events, the rest of that time is skipped. */
const MOST_CAUGHT_UP = 2000;

/** Runs a program on the group's clock, with no stage. Each input has a time, and all that follows is counted from that. */
export class TimedProgram {
  /** The time of the input that it is taking. */
  now = 0;
  readonly program: Program;
  readonly layers = new Map<number, LayerTime>();
  readonly facts: MediaFacts;
  /** Whoever carries them out takes them away. */
  readonly effects: TimedEffect[] = [];
  private readonly timers = new Map<string, number>();

  constructor(card: Card, makeProgram: (now: () => number) => Program, learnt: () => void) {
    this.facts = new MediaFacts(card, learnt);
    this.program = makeProgram(() => this.now);
  }

  take(input: Input, at: number): void {
    this.now = at;
    for (const effect of this.program.handle(input)) this.follow(effect, at);
  }

  /** Takes all that happens by itself up to that time. Gives when the next thing does. */
  runTo(time: number, waiting: Waiting): number {
    for (let count = 0; ; count++) {
      const next = this.next(waiting);
      if (!next || next.at > time) return next?.at ?? Infinity;
      next.happen(count < MOST_CAUGHT_UP ? next.at : time);
    }
  }

  private next({ follows, heldLayer }: Waiting): { at: number; happen: (at: number) => void } | undefined {
    const timers = [...this.timers].map(([name, at]) => ({
      at,
      happen: (when: number) => {
        this.timers.delete(name);
        this.take({ type: 'timer', name }, when);
      },
    }));
    const reports = [...this.layers.values()].flatMap((layer) => {
      const { at = 0, report } = layer.nextReport(follows) ?? {};
      if (!report || (report.type === 'ended' && layer.number === heldLayer)) return [];
      const happen = (when: number): void => {
        layer.reported(report);
        this.take(report, when);
      };
      return { at, happen };
    });
    return [...reports, ...timers].sort((a, b) => a.at - b.at)[0];
  }

  private follow(effect: Effect, at: number): void {
    if (effect.type === 'timer') this.timers.set(effect.name, at + effect.ms);
    else if (effect.type === 'cancel') this.timers.delete(effect.name);
    else if (effect.type === 'play') this.layer(effect.layer).play(effect, at);
    else {
      if (effect.type === 'halt') this.layer(effect.layer).turn = undefined;
      if (effect.type === 'controls') this.layer(effect.layer).setPaused(effect.isPaused, at);
      this.effects.push({ at, effect });
    }
  }

  private layer(number: number): LayerTime {
    const layer = this.layers.get(number) ?? new LayerTime(number, this.facts);
    this.layers.set(number, layer);
    return layer;
  }
}
