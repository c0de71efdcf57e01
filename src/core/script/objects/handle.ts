import { native, type Native } from '../machine/native';
import type { ScriptRuntime } from '../runtime/runtime';
import { ScriptObject } from '../values/values';

/** An object with no state of its own. Its methods work on the runtime. */
export class StatelessObject extends ScriptObject {
  constructor(
    readonly className: string,
    readonly runtime: ScriptRuntime,
  ) {
    super();
  }
}

export const createHandle = (name: string): Native<ScriptRuntime> =>
  native(`${name}()`, [], '', (runtime) => new StatelessObject(name, runtime));
