import { leadingInteger, leadingNumber, left, middle, right, tokenize } from '../functions/text-functions';
import { escapeXml } from '../functions/xml';
import {
  flag,
  native,
  optional,
  real,
  text,
  variadic,
  whole,
  type Native,
  type Reader,
} from '../machine/native';
import { objectClass, type ObjectClass, type SharedMethods } from '../runtime/object-class';
import { fail } from '../values/errors';
import { part, printed, reserveString } from '../values/strings';
import { allocation, Box, float, Real, type Plain, type Value } from '../values/values';

const stringOf = ({ value }: Box): string => value as string;

function trimmed(string: string): string {
  let [start, end] = [0, string.length];
  while (start < end && string.charAt(start) <= ' ') start++;
  while (end > start && string.charAt(end - 1) <= ' ') end--;
  return part(string, start, end);
}

function instr(self: Box, args: Value[]): number {
  if (args.length > 2) fail('wrong-method-arguments', `Instr takes 1 or 2 arguments, not ${args.length}.`);
  const [start = 0, wanted = ''] = args.length === 2 ? args : [0, ...args];
  return stringOf(self).indexOf(text(wanted), whole(start));
}

const STRING_METHODS: Native<Box>[] = [
  native('Len()', [], 'Its length in bytes.', (self) => stringOf(self).length),
  native('AppendString(s, n)', [text, whole], 'Adds the first n bytes of s to it.', (self, string, count) => {
    reserveString(stringOf(self).length + Math.min(count, string.length));
    self.value = stringOf(self) + left(string, count);
  }),
  native(
    'SetString(s[, n])',
    [text, optional(whole)],
    'Makes it hold s, or the first n bytes of s.',
    (self, string, count = string.length) => {
      allocation.bytes += (self.value = left(string, count)).length;
    },
  ),
  native('GetEntityEncode()', [], 'The string with quotes, `<`, `>` and `&` escaped, as in XML.', (self) =>
    escapeXml(stringOf(self)),
  ),
  native('Trim()', [], 'The string without the white space at its ends.', (self) => trimmed(stringOf(self))),
  native('ToInt()', [], 'The integer that it starts with, or 0.', (self) => leadingInteger(stringOf(self))),
  native('ToFloat()', [], 'The number that it starts with, or 0.', (self) =>
    float(leadingNumber(stringOf(self))),
  ),
  native('Left(n)', [whole], 'Its first n bytes.', (self, count) => left(stringOf(self), count)),
  native('Right(n)', [whole], 'Its last n bytes.', (self, count) => right(stringOf(self), count)),
  native(
    'Mid(i[, n])',
    [whole, optional(whole)],
    'The n bytes from place i, or all the rest. The first byte is 0.',
    (self, start, count) => middle(stringOf(self), start, count),
  ),
  variadic(
    'Instr([i, ]s)',
    1,
    'The place of s in the string, counting from 0, or -1 if it is not there.',
    instr,
  ),
  native(
    'Tokenize(dividers)',
    [text],
    'An roList of the parts between any of these bytes. Empty parts are left out.',
    (self, dividers) => tokenize(stringOf(self), dividers),
  ),
];

const BOX_METHODS: SharedMethods<Box> = {
  title: 'Every plain value',
  interfaces: ['ifToStr'],
  methods: [
    native('ToStr()', [], 'The value as a string, with no leading space.', ({ value }) =>
      typeof value === 'string' ? value : printed(value, false).trim(),
    ),
  ],
};

function boxClass(type: string, blank: Plain, read: Reader<Plain>, more: Native<Box>[] = []): ObjectClass {
  return objectClass<Box>(`ro${type}`, {
    help: 'A plain value as a container holds it. The plain value has the same methods.',
    create: native(`ro${type}()`, [], '', () => new Box(blank)),
    methods: [
      native(`Get${type}()`, [], 'The value that it holds.', (self) => self.value),
      ...(type === 'String'
        ? []
        : [
            native(
              `Set${type}(x)`,
              [read],
              'Makes it hold x.',
              (self: Box, value) => void (self.value = value),
            ),
          ]),
      ...more,
    ],
    shares: [BOX_METHODS],
  });
}

export const BOX_CLASSES = [
  boxClass('String', '', text, STRING_METHODS),
  boxClass('Int', 0, whole),
  boxClass('Float', float(0), (value) => float(real(value))),
  boxClass('Double', new Real(0, true), (value) => new Real(real(value), true)),
  boxClass('Boolean', false, flag),
];
