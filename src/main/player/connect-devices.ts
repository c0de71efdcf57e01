import type { Devices } from '../devices/contracts/devices';
import type { Screen } from './screen';

/** Hands what comes in from the devices to a screen. */
export function connectDevices({ control, serial, udp, touch }: Devices, screen: Screen): void {
  control.onButton((button, isHeld) => screen.input({ type: 'button', button, isHeld }));
  control.onRelease((button) => screen.input({ type: 'release', button }));
  serial.onMessage((text) => screen.input({ type: 'serial', text }));
  udp.onMessage((text) => screen.input({ type: 'udp', text }));
  udp.onOsc((text) => screen.input({ type: 'osc', text }));
  touch.onPress((at) => screen.stage.send({ type: 'press', ...at }));
}
