import type { Need } from '../../show/contents';
import { byName, variadic, type Answer, type Native } from '../machine/native';
import type { AnyPart } from './player-part';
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
  /** Its part in the player, if it needs one. */
  part?: AnyPart;
  /** What a card that makes one has to have. */
  needs?: Need[];
  /** Only players after the HD2000 have it. */
  isLater?: true;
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

/** For what has no meaning on a PC. It takes anything, does nothing, and gives `answer`. */
export const accepted = <Self>(
  names: string,
  help = 'Accepted, with no effect.',
  answer: () => Answer = () => true,
): Native<Self> => ({
  ...variadic(`${names}(...)`, 0, help, answer),
  isIgnored: true,
});

/** For what is done anyway, so that nobody need be told of it. */
export const needless = <Self>(names: string, help: string): Native<Self> =>
  variadic(`${names}(...)`, 0, help, () => true);

/** For a method that is not known. A question is never answered with yes. */
export const unanswered = <Self>(name: string): Native<Self> =>
  accepted(name, '', () =>
    /^(is|has|are|can|does|exists)/.test(name)
      ? false
      : /^(get|read|query|test|find|list|lookup|create|scan)/.test(name)
        ? null
        : true,
  );
