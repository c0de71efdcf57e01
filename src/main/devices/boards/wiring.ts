import { BUTTON_KEYS, LIGHT_KEYS } from '../../settings/device-settings';
import type { Settings } from '../../settings/settings-table';
import { isSamePlace, parseWire, wireOf, type Role, type Wire } from '../../settings/wire';
import type { ControlUse } from '../contracts/control-port';

/** A wire, with the button or light that it is. */
export type Numbered = Wire & { number: number };

export interface Wiring {
  buttons: Numbered[];
  lights: Numbered[];
}

function wiresFor(role: Role, texts: string[], usual: (number: number) => Wire[]): Numbered[] {
  const named = texts.flatMap((text, number) => {
    const wire = parseWire(role, text);
    return wire ? { ...wire, number } : [];
  });
  const isFree = (wire: Wire): boolean => !named.some((other) => isSamePlace(other, wire));
  const unnamed = texts.flatMap((text, number) =>
    (text ? [] : usual(number).filter(isFree)).map((wire) => ({ ...wire, number })),
  );
  return [...named, ...unnamed];
}

/** What the settings name comes first. A button or light with no setting is on the usual place of each board. */
export function wiringOf(settings: Settings, use: ControlUse): Wiring {
  const usual = (role: Role, kind: 'pad' | 'relay', isUsed: boolean) => (number: number) => [
    ...(settings['board.port'] ? [wireOf(role, 'board', number)] : []),
    ...(settings['hid.auto'] && isUsed ? [wireOf(role, kind, number + 1)] : []),
  ];
  const [buttons, lights] = [BUTTON_KEYS.map((key) => settings[key]), LIGHT_KEYS.map((key) => settings[key])];
  return {
    buttons: wiresFor('button', buttons, usual('button', 'pad', use.buttons)),
    lights: wiresFor('light', lights, usual('light', 'relay', use.lights)),
  };
}
