import { ENTER, type DeviceInput } from '../../core/show/program';
import { FakeDevices } from '../devices/contracts/devices';

/** What is typed into the studio, as it would arrive from real devices. */
export class VirtualHardware extends FakeDevices {
  constructor(private readonly offer: (input: DeviceInput) => void) {
    super();
  }

  press(button: number, isDown: boolean): void {
    this.offer(isDown ? { type: 'button', button, isHeld: true } : { type: 'release', button });
  }

  enter(kind: 'serial' | 'udp' | 'osc' | 'bar-code' | 'remote', text: string): void {
    if (kind === 'remote' || kind === 'osc') this.offer({ type: kind, text });
    else if (kind === 'bar-code') for (const key of text + ENTER) this.offer({ type: 'keyboard', text: key });
    else if (kind === 'serial') {
      this.serial.receive(text);
      this.serial.receiveBytes(Buffer.from(`${text}\r`));
    } else {
      this.udp.receive(text);
      for (const [port, hear] of this.udp.listeners)
        hear({ bytes: Buffer.from(text), address: '127.0.0.1', port });
    }
  }
}
