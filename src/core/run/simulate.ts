import type { Card } from '../card/load-card';
import type { Canvas } from '../card/video-mode';
import { hasMedia, nothingPlayable } from '../check/check-card';
import { SimulatedClock } from '../clock';
import { withoutRepeatedProblems, type PlayerEvent } from '../events';
import { PlaylistProgram } from '../playlist/playlist-program';
import type { OutsideInput } from '../program';
import { isClip, type Item, type ToStage } from '../stage/messages';
import { TRANSITION_MS } from '../stage/transitions';
import { CardRun } from './card-run';

export interface TimedInput {
  ms: number;
  input: OutsideInput;
}

export interface Simulation {
  forMs: number;
  inputs: TimedInput[];
  defaultCanvas: Canvas;
}

export type TimedEvent = { t: number } & PlayerEvent;

/** So that a clip of unknown length cannot stop the clock. */
const SHORTEST_CLIP_MS = 1;

function lengthOf(item: Item): number {
  if (isClip(item)) return Math.max(SHORTEST_CLIP_MS, item.media.durationMs);
  return item.transition ? TRANSITION_MS : 0;
}

/** Runs a card as the player would, on a stage that only keeps time. Tells what happens before `forMs`. */
export async function* simulate(card: Card, simulation: Simulation): AsyncGenerator<TimedEvent> {
  const { forMs, defaultCanvas } = simulation;
  const clock = new SimulatedClock();
  const events: TimedEvent[] = [];
  const log = withoutRepeatedProblems((event) => {
    const t = Math.round(clock.now());
    if (t < forMs || t === 0) events.push({ t, ...event });
  });
  for (const problem of card.problems) log({ type: 'problem', ...problem });
  if (!(await hasMedia(card))) log({ type: 'problem', ...nothingPlayable(card) });
  yield* events.splice(0);
  if (!card.show) return;

  let items = 0;
  let playing = 0;
  const tellStage = (message: ToStage): void => {
    const item = message.type === 'plan' ? message.items[0] : undefined;
    if (!item || item.id === playing) return;
    playing = item.id;
    clock.after(0, () => run.fromStage({ type: 'started', item: item.id }));
    clock.after(lengthOf(item), () =>
      run.fromStage({ type: isClip(item) ? 'ended' : 'shown', item: item.id }),
    );
  };
  const run = new CardRun(card, new PlaylistProgram(card.show), {
    clock,
    log,
    tellStage,
    defaultCanvas,
    registry: {},
    nextItemId: () => ++items,
    setLights: () => undefined,
  });

  const inputs = simulation.inputs.filter(({ ms }) => ms < forMs).sort((a, b) => a.ms - b.ms);
  run.input({ type: 'start' });
  for (const { ms, input } of [...inputs, { ms: forMs, input: undefined }]) {
    do {
      await run.settled();
      yield* events.splice(0);
    } while (clock.stepTowards(ms));
    if (input) run.input(input);
  }
}
