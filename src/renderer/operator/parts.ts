import type { Rows } from '../../core/stage/operator';
import { element } from '../page/elements';

export function button(
  label: string,
  press: () => void,
  state: { isOn?: boolean; isDisabled?: boolean; name?: string } = {},
): HTMLButtonElement {
  const made = element('button', '', label);
  made.disabled = state.isDisabled ?? false;
  if (state.isOn !== undefined) made.setAttribute('aria-pressed', String(state.isOn));
  if (state.name) made.setAttribute('aria-label', state.name);
  made.addEventListener('click', press);
  return made;
}

export const rowList = (
  rows: [name: string, ...value: (Node | string)[]][] | Rows,
  none = '',
): HTMLElement =>
  rows.length
    ? element(
        'dl',
        '',
        ...rows.flatMap(([name, ...value]) => [element('dt', '', name), element('dd', '', ...value)]),
      )
    : element('p', 'none', none);

const nameOf = (control: Element): string | null => control.getAttribute('aria-label') ?? control.textContent;

/** A part that is drawn anew only when what it shows has changed, so that no press, focus or scroll is lost. */
export class Part {
  private shown = '';

  constructor(readonly root: HTMLElement) {}

  show(data: unknown, draw: () => (Node | string)[]): void {
    const key = JSON.stringify(data);
    if (key === this.shown) return;
    this.shown = key;
    const { activeElement } = document;
    const focused = activeElement && this.root.contains(activeElement) ? nameOf(activeElement) : undefined;
    this.root.replaceChildren(...draw());
    [...this.root.querySelectorAll('button')].find((control) => nameOf(control) === focused)?.focus();
  }
}
