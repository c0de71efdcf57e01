import { expect, patiently, problemsIn } from './fixtures.js';
import { layoutOf } from './rig/colours.js';
import { flat } from './rig/media.js';
import { pressButton, stepDone, stepwise } from './rig/steps.js';

// How the four-colour test picture lies on a 1280x720 screen.
export const FULL = { across: 'red@0 green@640', down: 'red@0 blue@360' };
export const PILLARED = { across: 'black@0 red@160 green@640 black@1120', down: FULL.down };

/** Runs each step's playlist lines, and waits for the screen to show its layout. */
export async function expectLayouts({ play, screen }, files, steps) {
  // A blank comes before each picture, so that no step can pass on the one before it.
  const showsFile = (lines) => lines.some((line) => line in files);
  const stops = steps.flatMap(([lines, layout]) => [
    ...(showsFile(lines) ? [[['blank.png']]] : []),
    [lines, layout],
  ]);
  const player = play({
    ...files,
    'blank.png': flat('gray'),
    'autoplay.bsp': stepwise(stops.map(([lines]) => lines)),
  });
  for (const [index, [lines, layout]] of stops.entries()) {
    await stepDone(player, index);
    const seen = patiently.poll(() => layoutOf(screen.grab()), {
      message: lines.join(', '),
      intervals: [20],
    });
    await (layout ? seen.toEqual(layout) : seen.toMatchObject({ across: expect.stringContaining('rgb(12') }));
    pressButton(screen);
  }
  expect(problemsIn(player)).toEqual([]);
}
