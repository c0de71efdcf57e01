import { setup } from './link';

// What a script has asked for through its roHtmlWidget.

const FAMILY_NAME = 1;
const MACINTOSH = 1;

/** Code that fails is the page's own error, as if it had stood in the page. */
export function run(code: string): void {
  try {
    // eslint-disable-next-line no-eval -- This is the page's own world, and the card's own code.
    (0, eval)(code);
  } catch (thrown) {
    reportError(thrown);
  }
}

/** From the `name` table of a TrueType or OpenType file. */
function familiesOf(bytes: ArrayBuffer): Set<string> {
  const [view, families] = [new DataView(bytes), new Set<string>()];
  const textAt = (at: number, length: number, encoding: string): string =>
    new TextDecoder(encoding).decode(bytes.slice(at, at + length));
  for (let table = 12; table < 12 + 16 * view.getUint16(4); table += 16) {
    if (textAt(table, 4, 'latin1') !== 'name') continue;
    const start = view.getUint32(table + 8);
    for (let name = start + 6; name < start + 6 + 12 * view.getUint16(start + 2); name += 12) {
      const at = start + view.getUint16(start + 4) + view.getUint16(name + 10);
      const encoding = view.getUint16(name) === MACINTOSH ? 'latin1' : 'utf-16be';
      if (view.getUint16(name + 6) === FAMILY_NAME)
        families.add(textAt(at, view.getUint16(name + 8), encoding));
    }
  }
  return families;
}

export function addFont(bytes: ArrayBuffer): void {
  for (const family of familiesOf(bytes)) document.fonts.add(new FontFace(family, bytes));
}

function forbidScripts(): void {
  const policy = Object.assign(document.createElement('meta'), {
    httpEquiv: 'Content-Security-Policy',
    content: "script-src 'none'",
  });
  const add = (): boolean => Boolean((document.head as HTMLHeadElement | null)?.appendChild(policy));
  // The parser lets an observer run before it runs any script.
  const observer = new MutationObserver(() => add() && observer.disconnect());
  if (!add()) observer.observe(document, { childList: true, subtree: true });
}

export function applyOptions(): void {
  if (!setup?.options) return;
  const { runsScripts, userAgent, injected } = setup.options;
  if (userAgent) Object.defineProperty(navigator, 'userAgent', { value: userAgent });
  if (!runsScripts) forbidScripts();
  injected.first.forEach(run);
  addEventListener('DOMContentLoaded', () => injected.ready.forEach(run));
  addEventListener('load', () => injected.loaded.forEach(run));
}
