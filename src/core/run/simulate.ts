import { checkFile, hasMedia, nothingPlayable } from '../check/check-card';
import { unmetNeeds } from '../check/needs';
import { SimulatedClock } from '../clock';
import { withoutRepeatedProblems, type Log, type PlayerEvent } from '../events';
import type { Card } from '../load/card';
import { scratchCard } from '../load/scratch-card';
import type { OutsideInput } from '../show/program';
import { Registry } from '../show/registry';
import { CardRun } from './card-run';
import type { Preferences } from './host/host';
import { loneMember, simulatedScriptHost } from './host/simulated-host';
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
  /** Whether several screens move together. */
  together?: boolean;
}

export type TimedEvent = { t: number; screen?: number } & PlayerEvent;

/** One screen's card. It has no `screen` unless it is one of several. */
type Simulated = Card & { screen?: number };

const nothing = (): void => undefined;

async function tellProblems(card: Card, simulation: Simulation, log: Log): Promise<void> {
  for (const problem of [...card.problems, ...unmetNeeds(card.show, simulation)])
    log({ type: 'problem', ...problem });
  // A playlist reaches all its files by itself. A table's are told now, as the inputs may never lead there.
  for (const file of card.show?.kind === 'table' ? card.show.uses.keys() : [])
    for (const problem of (await checkFile(card, file)).problems) log({ type: 'problem', ...problem });
  if (!(await hasMedia(card))) log({ type: 'problem', ...nothingPlayable(card) });
}

/**
 * Runs a card, or its screens, as the player would, with no device and nothing written. Tells what happens before `forMs`.
 * The inputs go to the first screen.
 */
export async function* simulate(
  given: Simulated | Simulated[],
  simulation: Simulation,
): AsyncGenerator<TimedEvent> {
  const { forMs, together = true } = simulation;
  const clock = new SimulatedClock(simulation.at);
  const [member, registry] = [loneMember(clock), new Registry()];
  const events: TimedEvent[] = [];
  const runs: CardRun[] = [];
  let [items, { seed }] = [0, simulation];
  for (const real of [given].flat()) {
    const [card, { screen }] = [scratchCard(real), real];
    const log = withoutRepeatedProblems((event) => {
      const t = Math.round(clock.now());
      if (event.type !== 'status' && (t < forMs || t === 0))
        events.push({ t, ...(screen ? { screen } : {}), ...event });
    });
    await tellProblems(card, simulation, log);
    const stage = new TimingStage(clock, (report) => run.fromStage(report));
    const seat = {
      member,
      isFirst: !runs.length,
      aheadMs: 0,
      startsInMs: 0,
      measured: nothing,
      differs: nothing,
    };
    const run: CardRun = new CardRun(card, {
      ...{ ...simulation, clock, log, registry },
      seat: screen && together ? { ...seat, screen } : undefined,
      preloads: false,
      filesMayChange: false,
      nextSeed: () => seed++,
      nextItemId: () => ++items,
      scripts: simulatedScriptHost(clock, card.volume, () => run.restart(), member),
      tellStage: (message) => stage.receive(message),
      ...{ setLights: nothing, usePorts: nothing, send: nothing, saveExport: nothing },
    });
    runs.push(run);
  }

  const inputs = simulation.inputs.filter(({ ms }) => ms < forMs).sort((a, b) => a.ms - b.ms);
  for (const run of runs) run.start();
  for (const { ms, input } of [...inputs, { ms: forMs, input: undefined }]) {
    do {
      for (let busy; (busy = runs.find(({ lookingUp }) => lookingUp !== undefined));) await busy.settled();
      if (events.length) yield* events.splice(0);
    } while (clock.stepTowards(ms));
    if (input) runs[0]?.input(input);
  }
  for (const run of runs) run.script?.stop();
}
