import { Panel } from './boards/panel';
import type { Devices } from './devices';
import type { DriverHost } from './driver-host';
import { EloPanel } from './serial/elo-panel';
import { SerialMessages } from './serial/serial-messages';
import { UdpMessages } from './udp-messages';

/** The devices that the settings name, and those that a card asks for. */
export class RealDevices implements Devices {
  readonly control: Panel;
  readonly serial: SerialMessages;
  readonly udp: UdpMessages;
  readonly touch: EloPanel;

  constructor(readonly host: DriverHost) {
    this.control = new Panel(host);
    this.serial = new SerialMessages(host);
    this.udp = new UdpMessages(host);
    this.touch = new EloPanel(host);
    this.followSettings();
  }

  followSettings(): void {
    for (const device of [this.control, this.serial, this.udp, this.touch]) device.followSettings();
  }

  async close(): Promise<void> {
    await Promise.all([this.control, this.serial, this.udp, this.touch].map((device) => device.close()));
  }
}
