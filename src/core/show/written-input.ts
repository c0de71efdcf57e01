import { LAST_BUTTON, parseNumber, parseWhole } from '../card/values';
import { TEXT_INPUTS, type OutsideInput } from './program';

export const EVENT_FORMS =
  'touch:X:Y, button:N, keyboard:C, usbstring:TEXT, serial:TEXT, udp:TEXT, remote:KEY, page:TEXT or osc:/ADDRESS';

/** An event as `simulate` and a command take it. Gives what is wrong with one that cannot be read. */
export function parseEvent(event: string): OutsideInput | string {
  const [, kind = '', text = ''] = /^(\w+):(.+)$/s.exec(event) ?? [];
  const [type, otherwise] = [kind.toLowerCase(), `An event is ${EVENT_FORMS}.`];
  if (type === 'button') {
    const button = parseWhole(text, LAST_BUTTON);
    return button === undefined ? `Buttons are numbered 0 to ${LAST_BUTTON}.` : { type, button };
  }
  if (type === 'touch') {
    const [x, y, ...more] = text.split(':').map((part) => parseNumber(part));
    return x === undefined || y === undefined || more.length ? otherwise : { type, x, y };
  }
  const textual = TEXT_INPUTS.find((known) => known === type);
  return textual ? { type: textual, text } : otherwise;
}
