import { List } from '../machine/containers';
import { anything, native, text, wrongType, type Native } from '../machine/native';
import { needless, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { printed } from '../values/strings';
import { ScriptObject, unboxed, type MaybeValue, type Value } from '../values/values';
import { createHandle, Handle } from './handle';

class Section extends Handle {
  readonly name: string;

  constructor(runtime: ScriptRuntime, name: string) {
    super('roRegistrySection', runtime);
    this.name = this.kept(name);
  }

  override references(): readonly MaybeValue[] {
    return [...super.references(), this.name];
  }

  kept(string: string): string {
    return this.runtime.encoding.keptTextOf(string);
  }

  read(key: string): Promise<string | null> {
    return this.runtime.registry.read(this.name, this.kept(key));
  }
}

function asString(value: Value): string {
  const plain = unboxed(value);
  if (plain === null || plain instanceof ScriptObject) wrongType('a string or a number', value);
  return typeof plain === 'string' ? plain : printed(plain, false).trim();
}

async function names({ registry, encoding }: ScriptRuntime, section?: string): Promise<List> {
  return new List(
    'roList',
    (await registry.names(section)).map((name) => encoding.stringOf(name)),
  );
}

const FLUSH = needless('Flush', 'Is never needed: every change is saved at once.');

const SECTION_METHODS: Native<Section>[] = [
  native('Read(key)', [text], 'The key\'s value, or "" if there is no such key.', async (self, key) =>
    self.runtime.encoding.stringOf((await self.read(key)) ?? ''),
  ),
  native(
    'Write(key, value)',
    [text, anything],
    'Sets the key. A number is kept as text.',
    (self, key, value) => self.runtime.registry.write(self.name, self.kept(key), self.kept(asString(value))),
  ),
  native(
    'Exists(key)',
    [text],
    'Whether the key is there.',
    async (self, key) => (await self.read(key)) !== null,
  ),
  native('Delete(key)', [text], 'Erases the key.', (self, key) =>
    self.runtime.registry.erase(self.name, self.kept(key)),
  ),
  native('GetKeyList()', [], 'An roList of its keys.', (self) => names(self.runtime, self.name)),
  FLUSH,
];

export const REGISTRY_CLASSES = [
  objectClass<Section>('roRegistrySection', {
    help: "A section of the player's registry, which tables count in too. Names ignore case.",
    create: native('roRegistrySection(name)', [text], '', (runtime, name) => new Section(runtime, name)),
    methods: SECTION_METHODS,
  }),
  objectClass<Handle>('roRegistry', {
    help: "The player's whole registry.",
    create: createHandle('roRegistry'),
    methods: [
      native('GetSectionList()', [], 'An roList of its sections.', ({ runtime }) => names(runtime)),
      native('Delete(section)', [text], 'Erases a section.', ({ runtime }, name) =>
        runtime.registry.erase(runtime.encoding.keptTextOf(name)),
      ),
      FLUSH,
    ],
  }),
];
