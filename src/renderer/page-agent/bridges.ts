import { LIMITS } from '../../core/limits';
import type { PageInput, PageWord, WordToPage } from '../../core/stage/web-page';
import { setup, tell } from './link';

const listeners = new Set<(input: PageInput) => void>();
const ports = new Set<BSMessagePort>();

function say(type: Extract<PageWord['type'], 'send' | 'count' | 'post'>, text: string): void {
  const most = LIMITS.messageBytes * (type === 'post' ? 4 : 1);
  if (text.length > most) throw new RangeError(`A message to Vitrine may have ${most} characters at most.`);
  tell({ type: 'word', word: { type, text } });
}

/** The vendor's. A script gets every value as a string. */
class BSMessagePort extends EventTarget {
  onbsmessage: ((event: { data: unknown }) => void) | null = null;

  constructor() {
    super();
    ports.add(this);
  }

  PostBSMessage(message: Record<string, unknown>): boolean {
    const asText = (value: unknown): string =>
      typeof value === 'string' ? value : JSON.stringify(value ?? null);
    say(
      'post',
      JSON.stringify(Object.fromEntries(Object.entries(message).map(([key, value]) => [key, asText(value)]))),
    );
    return true;
  }

  Close(): void {
    ports.delete(this);
  }
}

export function hearWord(word: WordToPage): void {
  if (word.type === 'input') {
    for (const listener of listeners) queueMicrotask(() => listener({ ...word.input }));
    return;
  }
  for (const port of ports) {
    const data: unknown = JSON.parse(word.text);
    port.onbsmessage?.({ data });
    // The module's listeners are given the message itself, and the class's an event that holds it.
    port.dispatchEvent(Object.assign(new MessageEvent('bsmessage', { data }), withoutOwnNames(data)));
  }
}

const withoutOwnNames = (data: unknown): object =>
  Object.fromEntries(Object.entries(data ?? {}).filter(([key]) => !(key in MessageEvent.prototype)));

/** Gives the page `vitrine`, and for a script that allows it the vendor's objects. */
export function addBridges(): void {
  const vitrine = {
    send: (text: unknown) => say('send', String(text)),
    count: (key: unknown) => say('count', String(key)),
    on(listener: (input: PageInput) => void) {
      listeners.add(listener);
      tell({ type: 'word', word: { type: 'listen' } });
      return () => void listeners.delete(listener);
    },
  };
  Object.assign(window, { vitrine });
  const device = setup?.options?.device;
  if (!device) return;
  Object.assign(window, {
    BSMessagePort,
    BSDeviceInfo: function (this: object) {
      Object.assign(this, device);
    },
    require(name: string) {
      if (name === '@brightsign/messageport') return BSMessagePort;
      throw new Error(`Cannot find module '${name}': Vitrine gives a page no Node.`);
    },
  });
}
