import type { Card } from '../card/load-card';
import { checkFile, hasMedia, nothingPlayable } from '../check/check-card';
import { unmetNeeds } from '../check/needs';
import { SimulatedClock, type Cancel, type Clock } from '../clock';
import { withoutRepeatedProblems, type PlayerEvent } from '../events';
import type { CardMedia, Inspection } from '../media';
import type { OutsideInput } from '../program';
import { Registry } from '../registry';
import { isClip, type Item, type ItemReport, type ToStage } from '../stage/messages';
import { TRANSITION_MS } from '../stage/transitions';
import { CardRun } from './card-run';
import type { Preferences } from './host';

export interface TimedInput {
  ms: number;
  input: OutsideInput;
}

export interface Simulation extends Preferences {
  /** The wall time at the start, in milliseconds since 1970. */
  at: number;
  forMs: number;
  inputs: TimedInput[];
}

export type TimedEvent = { t: number } & PlayerEvent;

/** So that a clip of unknown length cannot stop the clock. */
const SHORTEST_CLIP_MS = 1;

function lengthOf(item: Item): number {
  if (isClip(item)) return Math.max(SHORTEST_CLIP_MS, item.media.durationMs);
  return item.transition ? TRANSITION_MS : 0;
}

/** A stage that only keeps time. */
function timingStage(clock: Clock, report: (report: ItemReport) => void): (message: ToStage) => void {
  const playing: { id: number; cancelEnd: Cancel }[] = [];
  const starting: number[] = [];
  // In the order in which they were called for, not that in which the disk answered.
  const tellStarts = (): void => {
    for (const item of starting.splice(0).sort((a, b) => a - b)) report({ type: 'started', item });
  };
  return (message) => {
    if (message.type !== 'plan') return;
    const {
      channel,
      items: [item],
    } = message;
    if (!item || item.id === playing[channel]?.id) return;
    const { id } = item;
    playing[channel]?.cancelEnd();
    starting.push(id);
    clock.after(0, tellStarts);
    const cancelEnd = clock.after(lengthOf(item), () =>
      report({ type: isClip(item) ? 'ended' : 'shown', item: id }),
    );
    playing[channel] = { id, cancelEnd };
  };
}

/** No file changes in simulated time, so each is looked at once, however long the run. */
function inspectingOnce(media: CardMedia): CardMedia {
  const inspections = new Map<string, Promise<Inspection>>();
  return {
    inspect(file) {
      const inspection = inspections.get(file) ?? media.inspect(file);
      inspections.set(file, inspection);
      return inspection;
    },
    isAtHand: (file) => media.isAtHand(file),
    reportFailure: (file, reason) => media.reportFailure(file, reason),
  };
}

/** Runs a card as the player would, with no device and nothing written. Tells what happens before `forMs`. */
export async function* simulate(real: Card, simulation: Simulation): AsyncGenerator<TimedEvent> {
  const { forMs } = simulation;
  const card = { ...real, media: inspectingOnce(real.media) };
  const clock = new SimulatedClock(simulation.at);
  const events: TimedEvent[] = [];
  const log = withoutRepeatedProblems((event) => {
    const t = Math.round(clock.now());
    if (event.type !== 'status' && (t < forMs || t === 0)) events.push({ t, ...event });
  });
  for (const problem of [...card.problems, ...unmetNeeds(card.show, simulation)])
    log({ type: 'problem', ...problem });
  // A playlist reaches all its files by itself. A table's are told now, as the inputs may never lead there.
  for (const file of card.show?.kind === 'table' ? card.show.uses.keys() : [])
    for (const problem of (await checkFile(card, file)).problems) log({ type: 'problem', ...problem });
  if (!(await hasMedia(card))) log({ type: 'problem', ...nothingPlayable(card) });

  let items = 0;
  const nothing = (): void => undefined;
  const run: CardRun = new CardRun(card, {
    ...simulation,
    clock,
    log,
    registry: new Registry(),
    preloads: false,
    nextItemId: () => ++items,
    tellStage: timingStage(clock, (report) => run.fromStage(report)),
    setLights: nothing,
    usePorts: nothing,
    send: nothing,
    saveExport: nothing,
  });

  const inputs = simulation.inputs.filter(({ ms }) => ms < forMs).sort((a, b) => a.ms - b.ms);
  run.start();
  for (const { ms, input } of [...inputs, { ms: forMs, input: undefined }]) {
    do {
      await run.settled();
      if (events.length) yield* events.splice(0);
    } while (clock.stepTowards(ms));
    if (input) run.input(input);
  }
}
