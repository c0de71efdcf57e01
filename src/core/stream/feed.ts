import { decodeHTML } from 'entities/decode';
import { SaxesParser } from 'saxes';
import { decodeText, isUnicode } from '../card/text';
import { LIMITS } from '../limits';

const ROOTS = ['rss', 'rdf:rdf', 'feed'];
/** Each piece of text is placed by a look at all that is open. */
const DEEPEST = 100;
const ITEMS = ['item', 'entry'];
/** An item shows the first of these that has any words. RSS and Atom name them differently. */
const FIELDS = ['description', 'summary', 'content', 'title'];

function decode(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const declared = /^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/.exec(text)?.[1];
  try {
    return declared && !isUnicode(bytes) && !/^utf/i.test(declared)
      ? new TextDecoder(declared).decode(bytes, { stream: true })
      : text;
  } catch {
    return text;
  }
}

/** A description is usually HTML. Only its words are kept. */
function wordsOf(html: string): string {
  const plain = html
    .slice(0, 8 * LIMITS.stringLength)
    .replace(/<(script|style)\b[^]*?(<\/\1\s*>|$)/gi, ' ')
    .replace(/<\/?(?:a|b|i|u|em|strong|span|font|su[bp])\b[^<>]*>/gi, '')
    .replace(/<[/!]?[a-z-][^<>]*>/gi, ' ');
  return decodeHTML(plain).replace(/\s+/g, ' ').trim().slice(0, LIMITS.stringLength);
}

/** The text of each item of an RSS or Atom feed. Throws if it is neither, or is cut off. */
export function readFeed(bytes: Uint8Array): string[] {
  const [items, open] = [[] as string[], [] as string[]];
  let fields: Map<string, string> | undefined;
  let [root, isWhole] = ['', false as boolean];
  const parser = new SaxesParser();
  const add = (text: string): void => {
    const field = open.find((_, at) => ITEMS.includes(open[at - 1] ?? '')) ?? '';
    fields?.set(field, (fields.get(field) ?? '') + text);
  };
  // Many feeds are not quite XML, and can be read all the same.
  parser.on('error', () => undefined);
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('opentag', ({ name }) => {
    root ||= name.toLowerCase();
    if (open.push(name.toLowerCase()) > DEEPEST) throw new Error(`its elements lie over ${DEEPEST} deep`);
    if (ITEMS.includes(name)) fields = new Map();
    else add(' ');
  });
  parser.on('closetag', ({ name }) => {
    open.pop();
    isWhole ||= !open.length;
    if (!ITEMS.includes(name)) return;
    const words = FIELDS.map((field) => wordsOf(fields?.get(field) ?? '')).find(Boolean);
    if (words && items.length < LIMITS.strings) items.push(words);
    fields = undefined;
  });
  parser.write(
    decode(bytes)
      .trimStart()
      .replace(/&(?!#?\w{1,32};)/g, '&amp;'),
  );
  if (!ROOTS.includes(root)) throw new Error('it is not an RSS or Atom feed');
  if (!isWhole) throw new Error('it is cut off');
  return items;
}
