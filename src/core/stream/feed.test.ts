import { expect, it } from 'vitest';
import { readFeed } from './feed';

const rss = (...items) =>
  `<rss><channel><title>All</title>${items.map((item) => `<item>${item}</item>`).join('')}</channel></rss>`;
const read = (text, encoding) => readFeed(Buffer.from(text, encoding));

it.each([
  ['plain text', '<title>No</title><description>Fish &amp; chips</description>', 'Fish & chips'],
  [
    'escaped HTML',
    '<description>&lt;p&gt;One&lt;/p&gt;&lt;p&gt;T&lt;b&gt;wo&lt;/b&gt; &amp;eacute;&lt;/p&gt;</description>',
    'One Two é',
  ],
  [
    'HTML in CDATA',
    '<description><![CDATA[<img src="x" onerror="a()"><script>a()</script>A & B]]></description>',
    'A & B',
  ],
  ['what is not quite XML', '<description>R&D&nbsp;is 3 &lt; 4</description>', 'R&D is 3 < 4'],
  [
    'a title, where the description is only a picture',
    '<title>Title</title><description>&lt;img src="x"&gt;</description>',
    'Title',
  ],
])('gives the words of %s', (_, item, words) => {
  expect(read(rss(item))).toEqual([words]);
});

it('reads Atom, and the encoding that a feed declares', () => {
  const atom =
    '<feed><entry><title>No</title><content type="xhtml"><div><p>One</p><p>Two</p></div></content></entry></feed>';
  expect(read(`\n${atom}`)).toEqual(['One Two']);
  expect(
    read(`<?xml version="1.0" encoding="windows-1251"?>${rss('<title>\xc4\xe0</title>')}`, 'latin1'),
  ).toEqual(['Да']);
});

it('keeps to its limits', () => {
  const items = read(rss(...Array(300).fill(`<title>${'x'.repeat(5000)}</title>`)));
  expect([items.length, items[0].length]).toEqual([200, 4096]);
});

it.each([
  ['<!doctype html><html><body>Log in</body></html>', 'not an RSS or Atom feed'],
  [rss('<title>One</title>').slice(0, -20), 'cut off'],
  [`<rss>${'<a>'.repeat(101)}`, 'over 100 deep'],
])('refuses %s', (text, why) => {
  expect(() => read(text)).toThrow(why);
});
