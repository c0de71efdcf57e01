import { SimpleKeyboard } from 'simple-keyboard';
import type { TextFieldInPage } from '../../core/stage/web-page';
import { element } from '../page/elements';
import type { Display } from '../pictures/display';

/** By language. Any other has the English letters, and finds its accents among the signs. */
const LETTERS: Record<string, string[]> = {
  en: ['qwertyuiop', 'asdfghjkl', 'zxcvbnm'],
  de: ['qwertzuiopü', 'asdfghjklöä', 'yxcvbnmß'],
  fr: ['azertyuiopé', 'qsdfghjklmè', 'wxcvbnàç'],
  es: ['qwertyuiop', 'asdfghjklñ', 'zxcvbnm'],
  sv: ['qwertyuiopå', 'asdfghjklöä', 'zxcvbnm'],
  ru: ['йцукенгшщзх', 'фывапролджэ', 'ячсмитьбюъ'],
  el: ['ςερτυθιοπ', 'ασδφγηξκλ', 'ζχψωβνμ'],
};
const SIGNS = ['@#€$£%&*()', '-_+=/:;"?!', 'áàâäåæçéèêë', "íîïñóôöøúüß'"];
const DIGITS = ['1 2 3 {bksp}', '4 5 6 +', '7 8 9 -', '{hide} 0 . {enter}'];

const NAMED_KEYS: Partial<Record<string, string>> = {
  '{bksp}': 'Backspace',
  '{enter}': 'Enter',
  '{space}': ' ',
};
/** The style sheet draws the signs of the others. */
const LABELS = {
  '{signs}': '#+é',
  '{letters}': 'ABC',
  '{bksp}': ' ',
  '{enter}': ' ',
  '{space}': ' ',
  '{shift}': ' ',
  '{hide}': ' ',
};

const spaced = (keys: string): string => Array.from(keys).join(' ');

function layoutsFor({ keys, language }: TextFieldInPage): Record<string, string[]> {
  if (keys === 'digits') return { default: DIGITS };
  const code = keys === 'email' ? 'en' : language.slice(0, 2).toLowerCase();
  const [first = '', second = '', third = ''] =
    new Map(Object.entries(LETTERS)).get(code) ?? LETTERS.en ?? [];
  const foot = (other: string): string => `{hide} ${other} ${keys === 'email' ? '@' : ','} {space} . {enter}`;
  const letters = (change: (row: string) => string): string[] => [
    ...['1234567890', first, second].map((row) => spaced(change(row))),
    `{shift} ${spaced(change(third))} {bksp}`,
    foot('{signs}'),
  ];
  return {
    default: letters((row) => row),
    shift: letters((row) => row.replace(/[^ß]/gu, (letter) => letter.toUpperCase())),
    signs: [
      ...SIGNS.map((row, at) => spaced(row) + (at === SIGNS.length - 1 ? ' {bksp}' : '')),
      foot('{letters}'),
    ],
  };
}

/** A keyboard for a page's text fields. It only sends keys, and keeps nothing that was typed. */
export class ScreenKeyboard {
  private readonly root = element('div', 'screen-keyboard for-visitors');
  private readonly keyboard: SimpleKeyboard;

  constructor(
    display: Display,
    private readonly type: (key: string) => void,
  ) {
    const { root } = this;
    const keys = root.appendChild(element('div', 'keys'));
    display.appendToScreen(root);
    // The page has to keep the focus.
    root.addEventListener('mousedown', (event) => event.preventDefault());
    this.keyboard = new SimpleKeyboard(keys, {
      ...{
        display: LABELS,
        useButtonTag: true,
        useMouseEvents: true,
        disableButtonHold: true,
        disableCaretPositioning: true,
      },
      onKeyPress: (key) => this.press(key),
    });
  }

  /** `y` is how far down the screen the field is, from 0 to 1. The keyboard keeps clear of it. */
  show(field: TextFieldInPage, y: number): void {
    const { root } = this;
    const layout = layoutsFor(field);
    // A page tells of its field at each touch, perhaps late. New keys would lose Shift, and a press that is under way.
    if (root.hidden || JSON.stringify(layout) !== JSON.stringify(this.keyboard.options.layout))
      this.keyboard.setOptions({ layout, layoutName: 'default' });
    root.classList.toggle('at-top', y > 0.5);
    root.classList.toggle('digits', field.keys === 'digits');
    root.hidden = false;
  }

  hide(): void {
    this.root.hidden = true;
  }

  private press(key: string): void {
    const { keyboard } = this;
    const isShifted = keyboard.options.layoutName === 'shift';
    const layoutName = {
      '{shift}': isShifted ? 'default' : 'shift',
      '{signs}': 'signs',
      '{letters}': 'default',
    }[key];
    if (key === '{hide}') this.hide();
    else if (!layoutName) this.type(NAMED_KEYS[key] ?? key);
    if (layoutName ?? isShifted) keyboard.setOptions({ layoutName: layoutName ?? 'default' });
    // The library adds each key to a text of its own, just after this.
    queueMicrotask(() => keyboard.clearInput());
  }
}
