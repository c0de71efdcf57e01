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
  ofReals('Abs', 'Without its sign.', Math.abs),
  native('Sgn|SgnI(x)', [real], '-1, 0 or 1.', (_, x) => Math.sign(x) | 0),
  ofReals('Sqr', 'The square root.', Math.sqrt),
  ofReals('Exp', 'e to that power.', Math.exp),
  ofReals('Log', 'The natural logarithm.', Math.log),
  ofReals('Sin', 'The sine, of radians.', Math.sin),
  ofReals('Cos', 'The cosine.', Math.cos),
  ofReals('Tan', 'The tangent.', Math.tan),
  ofReals('Atn', 'The angle of that tangent.', Math.atan),
  native('Pi()', [], '3.141593', () => float(Math.PI)),
  native('Rnd(n)', [whole], 'An integer from 1 to n. For 0, a float from 0 up to 1.', (runtime, most) =>
    most > 0 ? 1 + Math.floor(runtime.random() * most) : float(runtime.random()),
  ),
];
