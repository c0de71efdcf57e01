import { Keys, List, Sequence, type Container } from '../machine/containers';
import { anything, flag, instance, native, optional, text, whole, type Native } from '../machine/native';
import { objectClass, type SharedMethods } from '../runtime/object-class';
import { lowerCase } from '../values/bytes';
import type { Value } from '../values/values';

const step = (self: Container): Value =>
  self.cursor < self.count ? (self.contents()[self.cursor++] ?? null) : null;

export const CONTAINER_METHODS: SharedMethods<Container> = {
  title: 'Every container',
  interfaces: ['ifEnum'],
  methods: [
    native('Count()', [], 'How many items it has.', (self) => self.count),
    native('IsEmpty()', [], 'Whether it has none.', (self) => self.count === 0),
    native('Clear()', [], 'Empties it.', (self) => self.clear()),
    native('Reset()', [], 'Goes back to the first item.', (self) => {
      self.cursor = 0;
    }),
    native('Next()', [], 'Gives the current item, or key, and steps to the next.', step),
    native('IsNext()', [], 'Whether `Next` has another item to give.', (self) => self.cursor < self.count),
  ],
};

export const ARRAY_METHODS: SharedMethods<Sequence> = {
  title: 'Arrays and lists',
  interfaces: ['ifArray', 'ifArrayGet', 'ifArraySet'],
  methods: [
    native('Push|AddTail(x)', [anything], 'Adds x at the end.', (self, value) => self.push(value)),
    native('Pop|RemoveTail()', [], 'Removes and gives the last item.', (self) =>
      self.removeAt(self.count - 1),
    ),
    native('Peek|GetTail()', [], 'Gives the last item.', (self) => self.at(self.count - 1)),
    native('Unshift|AddHead(x)', [anything], 'Adds x at the start.', (self, value) =>
      self.insertFirst(value),
    ),
    native('Shift|RemoveHead()', [], 'Removes and gives the first item.', (self) => self.removeAt(0)),
    native('GetHead()', [], 'Gives the first item.', (self) => self.at(0)),
    native('GetEntry(i)', [whole], 'Gives item i, counting from 0.', (self, index) => self.at(index)),
    native('SetEntry(i, x)', [whole, anything], 'Sets item i.', (self, index, value) =>
      self.set(index, value, false),
    ),
    native('Delete(i)', [whole], 'Takes item i out, and closes the gap.', (self, index) => {
      const isThere = index >= 0 && index < self.count;
      if (isThere) self.removeAt(index);
      return isThere;
    }),
    native(
      'Append(array)',
      [instance(Sequence, 'an array or a list')],
      "Adds all of another's items.",
      (self, other) => {
        for (let at = 0, { count } = other; at < count; at++) self.push(other.at(at));
      },
    ),
  ],
};

function newArray(size = 0, canGrow = true): List {
  return Object.assign(new List('roArray'), { size, capacity: canGrow ? Infinity : size });
}

export const LIST_METHODS: SharedMethods<List> = {
  title: 'Lists',
  interfaces: ['ifList'],
  methods: [
    native('ResetIndex()', [], 'Goes back to the first item.', (self) => {
      self.cursor = 0;
    }),
    native('GetIndex()', [], 'Gives the current item, and steps to the next.', step),
    native('RemoveIndex()', [], 'Removes and gives the current item, and steps to the next.', (self) =>
      self.removeAt(self.cursor),
    ),
  ],
};

const KEYS_METHODS: Native<Keys>[] = [
  native('AddReplace(key, x)', [text, anything], 'Sets a key.', (self, key, value) => self.set(key, value)),
  native('Lookup(key)', [text], "Gives a key's value.", (self, key) => self.get(key)),
  native(
    'LookupCi(key)',
    [text],
    "Gives a key's value, in any case.",
    (self, key) => self.get(key) ?? self.member(lowerCase(key)) ?? null,
  ),
  native('DoesExist(key)', [text], 'Whether it has the key.', (self, key) => self.has(key)),
  native('Delete(key)', [text], 'Takes a key out.', (self, key) => self.delete(key)),
  native(
    'Append(keys)',
    [instance(Keys, 'an associative array')],
    "Sets all of another's keys.",
    (self, other) => {
      for (const key of other.contents()) self.set(key, other.get(key));
    },
  ),
  native(
    'Keys()',
    [],
    'An roArray of its keys, in order.',
    (self) => new List('roArray', [...self.contents()].sort()),
  ),
  native('SetModeCaseSensitive()', [], 'Tells keys apart by case from now on.', (self) =>
    self.beCaseSensitive(),
  ),
];

export const CONTAINER_CLASSES = [
  objectClass<List>('roArray', {
    help: 'What `[..]` makes.',
    create: native(
      'roArray(size, canGrow)',
      [optional(whole), optional(flag)],
      'One that cannot grow ignores what does not fit.',
      (_, size, canGrow) => newArray(size, canGrow),
    ),
    shares: [CONTAINER_METHODS, ARRAY_METHODS],
  }),
  objectClass<List>('roList', {
    help: 'An array with a place to step from.',
    create: native('roList()', [], '', () => new List('roList')),
    shares: [CONTAINER_METHODS, ARRAY_METHODS, LIST_METHODS],
  }),
  objectClass<Keys>('roAssociativeArray', {
    help: 'What `{..}` makes. Keys ignore case, and `.key` and `["key"]` both reach them.',
    create: native('roAssociativeArray()', [], '', () => new Keys()),
    methods: KEYS_METHODS,
    shares: [CONTAINER_METHODS],
  }),
];
