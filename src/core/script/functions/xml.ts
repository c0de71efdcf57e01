import { SaxesParser } from 'saxes';
import { SCRIPT_LIMITS } from '../../limits';
import { causeOf } from '../../problem';
import { bytesOfString, sourceOf, textOf } from '../values/bytes';
import { checkLength } from '../values/strings';

export interface XmlNode {
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: XmlNode[];
}

const ESCAPES: Record<string, string> = {
  '"': '&quot;',
  "'": '&apos;',
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
};

export function escapeXml(string: string): string {
  const escaped = string.replace(/["'<>&]/g, (sign) => ESCAPES[sign] ?? sign);
  checkLength(escaped.length);
  return escaped;
}

/** Takes a script's string of bytes. Gives the root, or what is wrong. No entity is known but XML's own five. */
export function parseXml(bytes: string): XmlNode | string {
  const { nesting, xmlElements, stringBytes } = SCRIPT_LIMITS;
  const top: XmlNode = { name: '', attributes: {}, text: '', children: [] };
  const [open, parser] = [[top], new SaxesParser()];
  let elements = 0;
  const add = (text: string): void => void ((open.at(-1) ?? top).text += text);
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('opentag', ({ name, attributes }) => {
    const node = { name, attributes, text: '', children: [] };
    open.at(-1)?.children.push(node);
    if (open.push(node) > nesting + 1) throw new Error(`it is nested more than ${nesting} deep`);
    if (++elements > xmlElements)
      throw new Error(`it has more than ${xmlElements.toLocaleString('en')} elements`);
  });
  parser.on('closetag', () => {
    const node = open.pop();
    if (node?.children.length && !node.text.trim()) node.text = '';
  });
  try {
    if (bytes.length > stringBytes) throw new Error('it is longer than a string may be');
    parser.write(textOf(sourceOf(bytesOfString(bytes))).trim()).close();
  } catch (thrown) {
    return causeOf(thrown);
  }
  return top.children[0] ?? 'it is empty';
}

export const childrenOf = (node: XmlNode | undefined, ...names: string[]): XmlNode[] =>
  names.reduce(
    (nodes, name) => nodes.flatMap(({ children }) => children.filter((child) => child.name === name)),
    node ? [node] : [],
  );
