import { LONGEST_PIN } from '../../core/stage/operator';
import { element } from '../page/elements';
import { button } from './parts';

/** Takes a PIN by touch or from the keyboard. */
export class PinPad {
  readonly root: HTMLElement;
  private readonly dots = element('output', '');
  private digits = '';

  constructor(private readonly submit: (pin: string) => void) {
    const key = (label: string, means = label): HTMLElement => button(label, () => this.type(means));
    const keys = [
      ...'123456789'.split('').map((digit) => key(digit)),
      key('Delete', 'Backspace'),
      key('0'),
      key('OK', 'Enter'),
    ];
    this.root = element('div', 'pin-pad', this.dots, ...keys);
    this.type('');
  }

  /** Gives whether the key was meant for it. */
  type(key: string): boolean {
    const { digits } = this;
    if (key === 'Enter' && digits) this.submit(digits);
    if (key === 'Enter') this.digits = '';
    else if (key === 'Backspace') this.digits = digits.slice(0, -1);
    else if (/^\d$/.test(key)) this.digits = (digits + key).slice(0, LONGEST_PIN);
    this.dots.textContent = '•'.repeat(this.digits.length) || 'PIN';
    return this.digits !== digits;
  }
}
