import { Panel } from './boards/panel';
import type { Devices } from './contracts/devices';
import type { DriverHost } from './drivers/driver-host';
import { EloPanel } from './serial/elo-panel';
import { SerialMessages } from './serial/serial-messages';
import { TcpMessages } from './tcp-messages';
import { UdpMessages } from './udp/udp-messages';

/** The devices that the settings name, and those that a card asks for. */
export class RealDevices implements Devices {
  readonly control: Panel;
  readonly serial: SerialMessages;
  readonly serial2: SerialMessages;
  readonly udp: UdpMessages;
  readonly tcp: TcpMessages;
  readonly touch: EloPanel;

  constructor(readonly host: DriverHost) {
    this.control = new Panel(host);
    this.serial = new SerialMessages(host);
    this.serial2 = new SerialMessages(host, 'serial.port2');
    this.udp = new UdpMessages(host);
    this.tcp = new TcpMessages(host);
    this.touch = new EloPanel(host);
    this.followSettings();
  }

  private get all(): (Panel | SerialMessages | UdpMessages | EloPanel)[] {
    return [this.control, this.serial, this.serial2, this.udp, this.touch];
  }

  followSettings(): void {
    for (const device of this.all) device.followSettings();
  }

  /** Tells of the paths that a card has, now and whenever they may have changed. */
  onSerialUse(follow: (taken: (string | undefined)[]) => void): void {
    const ports = [this.serial, this.serial2];
    const tell = (): void => follow(ports.map(({ path }) => path));
    for (const { changes } of ports) changes.add(tell);
    tell();
  }

  async close(): Promise<void> {
    await Promise.all([...this.all, this.tcp].map((device) => device.close()));
  }
}
