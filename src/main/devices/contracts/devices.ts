import type { Point } from '../../../core/media';
import { FakeControlPort, type ControlPort } from './control-port';
import { FakeSerialPort, FakeUdpPort, type SerialPort, type TcpSender, type UdpPort } from './message-port';

/** A touch screen that the system does not know as one. */
export interface TouchPanel {
  /** `at` runs from 0 to 1 across the panel, from its top left. */
  onPress(pressed: (at: Point) => void): void;
}

/** All that can be attached to a player, beside what reaches the stage as keys or touches. */
export interface Devices {
  control: ControlPort;
  serial: SerialPort;
  /** Only scripts have a second one. */
  serial2: SerialPort;
  udp: UdpPort;
  tcp: TcpSender;
  touch: TouchPanel;
}

export class FakeDevices implements Devices {
  readonly control = new FakeControlPort();
  readonly serial = new FakeSerialPort();
  readonly serial2 = new FakeSerialPort();
  readonly udp = new FakeUdpPort();
  readonly tcp: TcpSender = { send: () => undefined };
  readonly touch: TouchPanel = { onPress: () => undefined };
}
