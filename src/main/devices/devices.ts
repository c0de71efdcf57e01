import { ENTER, type OutsideInput, type Ports } from '../../core/program';
import { FakeControlPort, type ControlPort } from './control-port';
import { FakeMessagePort, type MessagePort } from './message-port';
import { FakeRemote, type Remote } from './remote';

/** All that can be attached to a player. */
export interface Devices {
  control: ControlPort;
  serial: MessagePort<Ports['serial']>;
  udp: MessagePort<Ports['udp']>;
  remote: Remote;
}

export class FakeDevices implements Devices {
  readonly control = new FakeControlPort();
  readonly serial = new FakeMessagePort<Ports['serial']>();
  readonly udp = new FakeMessagePort<Ports['udp']>();
  readonly remote = new FakeRemote();
}

export function listenTo(
  { control, serial, udp, remote }: Devices,
  hear: (input: OutsideInput) => void,
): void {
  control.onButton((button) => hear({ type: 'button', button }));
  serial.onMessage((text) => hear({ type: 'serial', text }));
  udp.onMessage((text) => hear({ type: 'udp', text }));
  remote.onKey((text) => hear({ type: 'remote', text }));
}

/** What a key on the stage means to a card. F1 to F12 are buttons 0 to 11. */
export function inputOfKey(key: string): OutsideInput | undefined {
  if (/^F([1-9]|1[0-2])$/.test(key)) return { type: 'button', button: Number(key.slice(1)) - 1 };
  if (key === 'Enter') return { type: 'keyboard', text: ENTER };
  return /^.$/u.test(key) ? { type: 'keyboard', text: key } : undefined;
}
