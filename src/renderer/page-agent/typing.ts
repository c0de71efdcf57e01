import type { TextFieldInPage } from '../../core/stage/web-page';
import { onCapture, tell, tellFrame } from './link';
import { asShare } from './presses';
import { isWaiting } from './waiting';

const TEXT_TYPES = ['text', 'search', 'url', 'password', 'email', 'number', 'tel'];
/** A field that takes the focus by itself this soon after a press is the visitor's choice too. */
const AFTER_PRESS_MS = 1000;
const CONTROL_LETTERS = ['a', 'z', 'y'];

function focused(): Element | null {
  let found = document.activeElement;
  while (found?.shadowRoot?.activeElement) found = found.shadowRoot.activeElement;
  return found;
}

function fieldOf(target: Element | null): TextFieldInPage | null {
  const input = target instanceof HTMLInputElement && TEXT_TYPES.includes(target.type) ? target : undefined;
  const box = input ?? (target instanceof HTMLTextAreaElement ? target : undefined);
  if (!(target instanceof HTMLElement) || !(box ? !box.readOnly : target.isContentEditable)) return null;
  const hint = target.inputMode || (input?.type ?? '');
  const { top, height } = target.getBoundingClientRect();
  return {
    keys:
      hint === 'email' ? hint : ['number', 'numeric', 'decimal', 'tel'].includes(hint) ? 'digits' : 'text',
    y: asShare(top + height / 2, innerHeight),
    language: (target.closest('[lang]')?.getAttribute('lang') ?? '').slice(0, 20),
  };
}

function passKeyOn(event: KeyboardEvent): void {
  const { key, code, altKey, shiftKey, metaKey, repeat, isTrusted } = event;
  const control = event.ctrlKey && !event.getModifierState('AltGraph');
  if (!isTrusted) return;
  const isOperatorChord = control && altKey && shiftKey && (code === 'KeyO' || key.toLowerCase() === 'o');
  const isCommand = control || metaKey || (altKey && key.length > 1);
  const isForBrowser =
    /^(F\d+|Browser\w+)$/.test(key) || (isCommand && !CONTROL_LETTERS.includes(key.toLowerCase()));
  if (isForBrowser || isWaiting()) event.preventDefault();
  // What is typed into a field is the page's alone, but a button box that sends F1 still reaches the card.
  const isTyped = !isWaiting() && fieldOf(focused()) !== null && !isForBrowser;
  if (!repeat && (isOperatorChord || !(isCommand || isTyped)))
    tell({ type: 'key', key, code, isOperatorChord });
}

/** Tells the stage when to show its keyboard, and which keys are meant for the card. */
export function followFields(): void {
  let [pressedAt, isTold] = [-Infinity, false];
  const look = (): void => {
    const target = focused();
    const isChosen = isTold || performance.now() < pressedAt + AFTER_PRESS_MS;
    const field = isChosen && (target as HTMLElement | null)?.inputMode !== 'none' ? fieldOf(target) : null;
    if (field || (isTold && !(target instanceof HTMLIFrameElement))) tell({ type: 'field', field });
    isTold = field !== null;
  };
  // A field that is taken out of the page tells nobody.
  setInterval(() => isTold && !fieldOf(focused()) && look(), AFTER_PRESS_MS / 2);
  onCapture('click', () => {
    pressedAt = performance.now();
    setTimeout(look);
  });
  for (const type of ['focusin', 'focusout'] as const) onCapture(type, () => setTimeout(look));
  onCapture('keydown', passKeyOn);
}

/** As if the key had been pressed, with the events that a page listens for. */
export function type(key: string): void {
  const target = focused();
  if (target instanceof HTMLIFrameElement) tellFrame(target, { type: 'type', key });
  if (!target || !fieldOf(target)) return;
  const keyCode = { Enter: 13, Backspace: 8 }[key] ?? key.toUpperCase().charCodeAt(0);
  // Older pages know a key only by its `keyCode`.
  const details = { key, keyCode, bubbles: true, cancelable: true, composed: true };
  const send = (name: string): boolean => target.dispatchEvent(new KeyboardEvent(name, details));
  if (send('keydown') && (key === 'Backspace' || send('keypress'))) {
    const command = { Enter: 'insertLineBreak', Backspace: 'delete' }[key] ?? 'insertText';
    if (key === 'Enter' && target instanceof HTMLInputElement) {
      target.form?.requestSubmit();
      if (target.form?.checkValidity() ?? true) target.blur();
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing newer edits a field as typing does.
    } else document.execCommand(command, false, key);
  }
  send('keyup');
}
