import { SCRIPT_LIMITS } from '../../limits';
import { path } from '../functions/file-functions';
import { escapeXml, parseXml, type XmlNode } from '../functions/xml';
import type { Markup } from '../machine/access';
import { fieldOf, Keys, List } from '../machine/containers';
import { anything, flag, native, optional, text, type Native } from '../machine/native';
import { objectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { lowerCase } from '../values/bytes';
import { failLimit } from '../values/errors';
import { checkLength } from '../values/strings';
import { allocation, ScriptObject, unboxed, type MaybeValue, type Value } from '../values/values';
import { ARRAY_METHODS, CONTAINER_METHODS, LIST_METHODS } from './container-classes';

const HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n';

class XmlElement extends ScriptObject implements Markup {
  readonly className = 'roXMLElement';
  name = '';
  text = '';
  attributes = new Keys();
  children: XmlElement[] = [];
  failure = '';

  constructor(
    readonly runtime: ScriptRuntime,
    private readonly depth = 1,
  ) {
    super();
  }

  get elements(): XmlElement[] {
    return [this];
  }

  override references(): readonly MaybeValue[] {
    return [this.name, this.text, this.attributes, ...this.children];
  }

  childrenNamed(name: string): XmlList {
    return named(this, name, lowerCase);
  }

  attribute(name: string): Value {
    return unboxed(this.attributes.member(name) ?? null);
  }

  parse(bytes: string | null): boolean {
    const root = bytes === null ? 'there is no such file' : parseXml(bytes);
    this.failure = typeof root === 'string' ? this.runtime.encoding.stringOf(root) : '';
    this.fill(typeof root === 'string' ? undefined : root);
    return !this.failure;
  }

  fill(node?: XmlNode): this {
    const { encoding } = this.runtime;
    [this.name, this.text] = [encoding.stringOf(node?.name ?? ''), encoding.stringOf(node?.text ?? '')];
    [this.attributes, this.children] = [new Keys(), []];
    allocation.bytes += this.text.length;
    for (const [key, value] of Object.entries(node?.attributes ?? {}))
      this.attributes.set(encoding.stringOf(key), encoding.stringOf(value));
    for (const child of node?.children ?? []) this.add().fill(child);
    return this;
  }

  add(name = '', body = ''): XmlElement {
    if (this.depth >= SCRIPT_LIMITS.nesting) failLimit('the depth of XML', SCRIPT_LIMITS.nesting);
    const child = Object.assign(new XmlElement(this.runtime, this.depth + 1), { name, text: body });
    this.children.push(child);
    return child;
  }

  written(): string {
    const { name, attributes, children } = this;
    let inside = escapeXml(this.text);
    for (const child of children) checkLength((inside += child.written()).length);
    const start =
      name +
      attributes
        .contents()
        .map((key) => ` ${key}="${escapeXml(text(attributes.get(key)))}"`)
        .join('');
    return inside ? `<${start}>${inside}</${name}>` : `<${start} />`;
  }
}

class XmlList extends List implements Markup {
  constructor(elements: XmlElement[] = []) {
    super('roXMLList', elements);
  }

  get elements(): XmlElement[] {
    return this.contents().filter((item) => item instanceof XmlElement);
  }

  childrenNamed(name: string): XmlList {
    return named(this, name, lowerCase);
  }

  attribute(name: string): Value {
    return only(this)?.attribute(name) ?? null;
  }
}

export function elementFrom(runtime: ScriptRuntime, bytes: string): Value {
  const element = new XmlElement(runtime);
  return element.parse(bytes) ? element : null;
}

type Some = XmlElement | XmlList;

const only = ({ elements }: Some): XmlElement | undefined =>
  elements.length === 1 ? elements[0] : undefined;

const named = ({ elements }: Some, name: string, fold = (written: string): string => written): XmlList =>
  new XmlList(
    elements.flatMap(({ children }) => children.filter((child) => fold(child.name) === fold(name))),
  );

const childList = (element?: XmlElement): XmlList | null =>
  element?.children.length ? new XmlList(element.children) : null;

const XML_METHODS: SharedMethods<Some> = {
  title: 'XML elements and lists',
  methods: [
    native(
      'GetText()',
      [],
      'The text of the element, or of a list of one. Otherwise "".',
      (self) => only(self)?.text ?? '',
    ),
    native(
      'GetAttributes()',
      [],
      'An associative array of its attributes.',
      (self) => only(self)?.attributes ?? null,
    ),
    native('GetChildElements()', [], 'An roXMLList of its children, if it has any.', (self) =>
      childList(only(self)),
    ),
    native('GetNamedElements(name)', [text], 'An roXMLList of the children of that name.', (self, name) =>
      named(self, name),
    ),
    native('GetNamedElementsCi(name)', [text], 'The same in any case, as `x.name` gives it.', (self, name) =>
      self.childrenNamed(name),
    ),
  ],
};

const ELEMENT_METHODS: Native<XmlElement>[] = [
  native('Parse(s)', [text], 'Fills it from XML text.', (self, string) => self.parse(string)),
  native('ParseFile(path)', [path], 'Fills it from a file.', async (self, file) =>
    self.parse(await self.runtime.card.reading.read(file, 0, SCRIPT_LIMITS.stringBytes + 1)),
  ),
  native('GetFailureReason()', [], 'Why it could not be parsed, or "".', (self) => self.failure),
  native('GetName()', [], 'Its name.', (self) => self.name),
  native('IsName(s)', [text], 'Whether that is its name.', (self, name) => self.name === name),
  native('HasAttribute(name)', [text], 'Whether it has that attribute.', (self, name) =>
    self.attributes.has(name),
  ),
  native(
    'GetBody()',
    [],
    'Its children, or else its text, if it has either.',
    (self) => childList(self) ?? (self.text || null),
  ),
  native('SetName(s)', [text], 'Sets its name.', (self, name) => void (self.name = name)),
  native(
    'SetBody(s)',
    [text],
    'Makes s all that it holds.',
    (self, body) => void ([self.text, self.children] = [body, []]),
  ),
  native('AddAttribute(name, s)', [text, text], 'Sets an attribute.', (self, name, value) =>
    self.attributes.set(name, value),
  ),
  native('AddBodyElement()', [], 'Adds a child with no name, and gives it.', (self) => self.add()),
  native('AddElement(name)', [text], 'Adds a child, and gives it.', (self, name) => self.add(name)),
  native(
    'AddElementWithBody(name, s)',
    [text, text],
    'Adds a child that holds s, and gives it.',
    (self, name, body) => self.add(name, body),
  ),
  native('Clear()', [], 'Empties it.', (self) => void self.fill()),
  native(
    'GenXML(withHeader)',
    [optional(anything)],
    'It as XML text. It also takes an associative array with `header`.',
    (self, how = false) =>
      (flag(how instanceof Keys ? (fieldOf(how, 'header') ?? false) : how) ? HEADER : '') + self.written(),
  ),
];

export const XML_CLASSES = [
  objectClass<XmlElement>('roXMLElement', {
    help: 'An XML element. `x.name` gives its children of that name, and `x@name` an attribute, both in any case.',
    create: native('roXMLElement()', [], '', (runtime) => new XmlElement(runtime)),
    methods: ELEMENT_METHODS,
    shares: [XML_METHODS],
    isLater: true,
  }),
  objectClass<XmlList>('roXMLList', {
    help: 'A list of XML elements. `x.name` gathers the children of all.',
    create: native('roXMLList()', [], '', () => new XmlList()),
    methods: [native('Simplify()', [], 'Its only element, or else itself.', (self) => only(self) ?? self)],
    shares: [CONTAINER_METHODS, ARRAY_METHODS, LIST_METHODS, XML_METHODS],
  }),
];
