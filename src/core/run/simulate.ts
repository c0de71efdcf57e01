import { checkFile, hasMedia, nothingPlayable } from '../check/check-card';
import { unmetNeeds } from '../check/needs';
import { SimulatedClock } from '../clock';
import { withoutRepeatedProblems, type PlayerEvent } from '../events';
import type { Card } from '../load/card';
import { scratchCard } from '../load/scratch-card';
import type { OutsideInput } from '../show/program';
import { Registry } from '../show/registry';
import { CardRun } from './card-run';
import type { Preferences } from './host/host';
import { simulatedScriptHost } from './host/simulated-host';
import { TimingStage } from './timing-stage';

export interface TimedInput {
  ms: number;
  input: OutsideInput;
}

export interface Simulation extends Preferences {
  /** The wall time at the start, in milliseconds since 1970. */
  at: number;
  forMs: number;
  inputs: TimedInput[];
  /** The same one gives the same shuffles. */
  seed: number;
}

export type TimedEvent = { t: number } & PlayerEvent;

/** Runs a card as the player would, with no device and nothing written. Tells what happens before `forMs`. */
export async function* simulate(real: Card, simulation: Simulation): AsyncGenerator<TimedEvent> {
  const { forMs } = simulation;
  const card = scratchCard(real);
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

  let [items, { seed }] = [0, simulation];
  const nothing = (): void => undefined;
  const stage = new TimingStage(clock, (report) => run.fromStage(report));
  const run: CardRun = new CardRun(card, {
    ...simulation,
    clock,
    log,
    registry: new Registry(),
    preloads: false,
    filesMayChange: false,
    nextSeed: () => seed++,
    nextItemId: () => ++items,
    scripts: simulatedScriptHost(clock, card.volume, () => run.restart()),
    tellStage: (message) => stage.receive(message),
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
  run.script?.stop();
}
