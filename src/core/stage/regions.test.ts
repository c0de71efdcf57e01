import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contains, DEFAULT_GRID, onGrid, overlap } from './regions';

const FOUR_BY_THREE = { width: 800, height: 600, aspect: 4 / 3 };

it.each([
  [{ width: 1920, height: 1080 }, 0, [240 + 360, 270]],
  [{ width: 1024, height: 1024 }, 0, [256, 128 + 192]],
  [{ width: 1920, height: 1080 }, 180, [1920 - 600, 810]],
  [{ width: 2000, height: 1024 }, 90, [2000 - 616 - 192, 256]],
  [{ width: 2000, height: 1024 }, 270, [616 + 192, 768]],
])('keeps a region on the artwork on a panel of %j turned by %i', (panel, rotation, [x, y]) => {
  expect(onGrid({ x, y }, panel, rotation, FOUR_BY_THREE, DEFAULT_GRID)).toEqual({
    x: expect.closeTo(256),
    y: expect.closeTo(192),
  });
});

it('takes no touch on the black bars', () => {
  expect(
    onGrid({ x: 239, y: 500 }, { width: 1920, height: 1080 }, 0, FOUR_BY_THREE, DEFAULT_GRID),
  ).toBeUndefined();
});

it('finds an overlap exactly when some point is well inside both shapes', () => {
  const [at, size] = [fc.nat(12), fc.integer({ min: 1, max: 5 })];
  const shape = fc.oneof(
    fc.record({ x: at, y: at, radius: size }),
    fc.record({ x: at, y: at, width: size, height: size }),
  );
  const steps = Array.from({ length: 460 }, (_, step) => (step + 0.5) / 20 - 5);
  const share = (a, b) =>
    steps.some((x) => steps.some((y) => contains(a, { x, y }) && contains(b, { x, y })));
  fc.assert(
    fc.property(shape, shape, (a, b) => overlap(a, b) === share(a, b)),
    { seed: 10, numRuns: 100 },
  );
});
