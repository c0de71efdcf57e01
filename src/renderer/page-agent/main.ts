import type { FromPage, ToPage } from '../../core/stage/web-page';
import { addBridges, hearWord } from './bridges';
import { guardWaysOut } from './guards';
import { framesInPage, listen, tell, tellFrame } from './link';
import { followPresses, shareIn, tap } from './presses';
import { addFont, applyOptions, run } from './script-options';
import { followFields, type } from './typing';
import { follow, holdUntilTurn } from './waiting';

// Vitrine runs this in every frame of a web page, before any of the page's own code.

/** A page that has been read is shown this much later at most, though a picture in it may never come. */
const LOAD_PATIENCE_MS = 3000;

let state: ToPage | undefined;

function fromAbove(message: ToPage): void {
  if (message.type === 'ping') tell({ type: 'alive' });
  else if (message.type === 'type') type(message.key);
  else if (message.type === 'tap') tap(message);
  else if (message.type === 'font') addFont(message.bytes);
  else if (message.type === 'run') run(message.text);
  else if (message.type === 'state') follow((state = message));
  else hearWord(message);
  if (message.type === 'state' || message.type === 'input')
    for (const frame of framesInPage()) tellFrame(frame, message);
}

function fromFrame(message: FromPage, frame: HTMLIFrameElement): void {
  if (message.type === 'hello' && state) tellFrame(frame, state);
  else if (message.type === 'press') tell({ type: 'press', ...shareIn(frame, message) });
  else if (message.type === 'field' && message.field)
    tell({ type: 'field', field: { ...message.field, y: shareIn(frame, { x: 0, y: message.field.y }).y } });
  else if (['activity', 'key', 'field', 'word'].includes(message.type)) tell(message);
}

const event = (name: string): Promise<unknown> =>
  new Promise((resolve) => addEventListener(name, resolve, true));

async function tellWhenDrawn(): Promise<void> {
  const [after, nextFrame] = [setTimeout.bind(window), requestAnimationFrame.bind(window)];
  const loaded = new Promise((resolve) => addEventListener('load', resolve)).then(() => document.fonts.ready);
  await event('DOMContentLoaded');
  const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (entry && entry.responseStatus >= 400) {
    tell({
      type: 'failed',
      reason: `error ${entry.responseStatus}: ${document.title.slice(0, 100)}`.replace(/: $/, ''),
    });
    return;
  }
  await Promise.race([loaded, new Promise((resolve) => after(resolve, LOAD_PATIENCE_MS))]);
  // A frame is begun only once the one before it has been handed over.
  for (let frames = 0; frames < 3; frames++) await new Promise(nextFrame);
  tell({ type: 'drawn' });
}

if (!Object.hasOwn(window, 'vitrine')) {
  listen(fromAbove, fromFrame);
  addBridges();
  holdUntilTurn();
  followPresses();
  followFields();
  guardWaysOut();
  tell({ type: 'hello' });
  void tellWhenDrawn();
  applyOptions();
}
