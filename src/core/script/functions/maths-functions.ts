import { native, numeric, real, whole, type Native } from '../machine/native';
import type { ScriptRuntime } from '../runtime/runtime';
import { sizeOf } from '../values/operators';
import { float, Real } from '../values/values';

/** It gives a float, or for a double a double. */
const ofReals = (name: string, help: string, compute: (x: number) => number): Native<ScriptRuntime> =>
  native(`${name}(x)`, [numeric], help, (_, x) =>
    x instanceof Real && x.isDouble ? new Real(compute(x.value), true) : float(compute(sizeOf(x))),
  );

export const MATHS_FUNCTIONS: Native<ScriptRuntime>[] = [
  ofReals('Abs', 'The number x without its sign.', Math.abs),
  native(
    'Sgn|SgnI(x)',
    [real],
    '-1 if x is negative, 0 if it is zero, and 1 if it is positive.',
    (_, x) => Math.sign(x) | 0,
  ),
  ofReals('Sqr', 'The square root of x.', Math.sqrt),
  ofReals('Exp', 'The number e to the power of x.', Math.exp),
  ofReals('Log', 'The natural logarithm of x.', Math.log),
  ofReals('Sin', 'The sine of x, which is in radians.', Math.sin),
  ofReals('Cos', 'The cosine of x, which is in radians.', Math.cos),
  ofReals('Tan', 'The tangent of x, which is in radians.', Math.tan),
  ofReals('Atn', 'The angle, in radians, whose tangent is x.', Math.atan),
  native('Pi()', [], 'The number pi, 3.141593.', () => float(Math.PI)),
  native(
    'Rnd(n)',
    [whole],
    'A random integer from 1 to n. If n is 0, it gives a random float from 0 up to 1.',
    (runtime, most) => (most > 0 ? 1 + Math.floor(runtime.random() * most) : float(runtime.random())),
  ),
];
