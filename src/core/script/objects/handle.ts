import { native, type Native } from '../machine/native';
import type { Port } from '../runtime/message-port';
import { objectClass, unanswered, type ObjectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { ScriptObject, type MaybeValue, type Value } from '../values/values';
import { SOURCE_METHODS, type EventSource } from './resource';

/** An object that holds nothing of the player's. Its methods work on the runtime. */
export class Handle extends ScriptObject implements EventSource {
  port: Port | null = null;
  userData: Value = null;
  failure = '';
  private number: number | undefined;

  constructor(
    readonly className: string,
    readonly runtime: ScriptRuntime,
  ) {
    super();
  }

  get identity(): number {
    return (this.number ??= this.runtime.nextSerial());
  }

  override references(): readonly MaybeValue[] {
    return [this.port, this.userData];
  }
}

export const createHandle = (name: string): Native<ScriptRuntime> =>
  native(`${name}()`, [], '', (runtime) => new Handle(name, runtime));

/** For a class that cannot do its job on a PC. Scripts use these unchecked, so they have to exist. */
export const inertClass = (name: string, help: string, methods: Native<Handle>[] = []): ObjectClass =>
  objectClass<Handle>(name, {
    ...{ help, methods, shares: [SOURCE_METHODS], otherwise: unanswered, isLater: true },
    create: { ...createHandle(name), isIgnored: true },
  });
