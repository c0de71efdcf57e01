import { Allowance } from '../../allowance';
import type { Clock } from '../../clock';
import type { ServiceCall } from './link';

export const STEPS_A_CALL = 2000;
const BYTES_A_CALL = 256;
const HEAVY_CALLS = new Map(
  Object.entries({
    play: 100,
    seek: 100,
    draw: 50,
    setTouch: 50,
    preload: 20,
    setLights: 10,
    setClock: 400,
    request: 40,
    connect: 40,
  }),
);

/** How many calls to the player this one counts as. A script waits for the card, so that needs no more pacing. */
export function weightOf(...[service, method, args]: ServiceCall): number {
  const strings = service === 'files' ? [] : args.flat().filter((arg) => typeof arg === 'string');
  const byLength = strings.reduce((sum, { length }) => sum + 0.5 + length / BYTES_A_CALL, 0);
  return HEAVY_CALLS.get(method) ?? Math.max(1, Math.floor(byLength));
}

/** Says how long a script that does not wait by itself must rest. */
export interface Pace {
  /** Given how much it has done since it was last asked. */
  restMs(steps: number, calls: number): number;
  /** It has waited by itself. */
  rested(): void;
}

/** Computing is free, on a thread of its own. Only what it asks of the player is held to what that can take. */
export function playerPace(clock: Clock): Pace {
  const calls = new Allowance(clock, 2000, 4);
  return { restMs: (_, made) => calls.spend(made, 2000), rested: () => undefined };
}

const FREE_STEPS = 300_000_000;
const GROWTH = 1.01;

/**
 * Computing takes no simulated time, up to what is some seconds of real time. After that it takes more and more
 * until the script waits, so that even a year of a loop with no end is soon over.
 */
export function simulatedPace(clock: Clock): Pace {
  const steps = new Allowance(clock, FREE_STEPS, 2000);
  let costMs = 0;
  return {
    restMs(done) {
      if (steps.spend(done, 1) || costMs) costMs = Math.max(1, costMs * GROWTH);
      return costMs;
    },
    rested: () => (costMs = 0),
  };
}
