import { byName, type Native } from '../machine/native';
import type { ScriptRuntime } from './runtime';

/** Methods that several classes have. The reference lists them once. */
export interface SharedMethods<Self> {
  title: string;
  /** Those that `GetInterface` finds. */
  interfaces?: string[];
  methods: Native<Self>[];
}

interface Definition<Self> {
  help: string;
  /** Its signature names the class, and its help tells of the arguments. */
  create?: Native<ScriptRuntime>;
  methods?: Native<Self>[];
  shares?: SharedMethods<Self>[];
  /** Gives what stands in for a method that it does not have. */
  otherwise?: (name: string) => Native<Self>;
}

export interface ObjectClass extends Definition<never> {
  name: string;
  methodNames: string[];
  /** In lower case. */
  byName(name: string): Native<never> | undefined;
  hasInterface(name: string): boolean;
}

export function objectClass<Self>(name: string, definition: Definition<Self>): ObjectClass {
  const { methods = [], shares = [], otherwise } = definition;
  const all = [...shares.flatMap((shared) => shared.methods), ...methods];
  const named = byName(all);
  const interfaces = [name.replace(/^ro/, 'if'), ...shares.flatMap((shared) => shared.interfaces ?? [])];
  return {
    ...definition,
    name,
    methodNames: all.flatMap(({ names }) => names),
    byName: (method) => named.get(method) ?? otherwise?.(method),
    hasInterface: (wanted) => interfaces.some((one) => one.toLowerCase() === wanted.toLowerCase()),
  };
}

/** For what has no meaning on a PC: it takes anything, does nothing and gives true. */
export function accepted<Self>(names: string, help = 'Accepted, with no effect.'): Native<Self> {
  return {
    signature: `${names}(...)`,
    names: names.split('|'),
    help,
    least: 0,
    most: Infinity,
    call: () => true,
  };
}
