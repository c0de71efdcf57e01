import { native, type Native } from '../machine/native';
import { ScriptObject } from '../machine/values';
import type { Runtime } from '../thread/runtime';

/** An object with no state of its own. Its methods work on the runtime. */
export class Handle extends ScriptObject {
  constructor(
    readonly className: string,
    readonly runtime: Runtime,
  ) {
    super();
  }
}

export const createHandle = (name: string): Native<Runtime> =>
  native(`${name}()`, [], '', (runtime) => new Handle(name, runtime));
