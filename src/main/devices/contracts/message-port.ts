import { Listeners } from '../../../core/listeners';
import type { Datagram, DatagramSocket } from '../../../core/script/runtime/script-host';
import type { Ports } from '../../../core/show/program';

/** Lines or datagrams, in and out. Text that is sent has no line ending. */
export interface MessagePort<Setup> {
  /** Opens it, or with null closes it. */
  use(setup: Setup | null): void;
  send(text: string): void;
  /** As they are. */
  sendBytes(bytes: Uint8Array): void;
  onMessage(received: (text: string) => void): void;
}

export interface SerialPort extends MessagePort<Ports['serial']> {
  /** As `use`, but bytes come as they are, in place of lines. Gives false if no port is set. */
  useRaw(setup: Ports['serial'], received: (bytes: Uint8Array) => void): boolean;
}

export interface UdpPort extends MessagePort<Ports['udp']> {
  /** Beside what `use` has opened. Gives nothing if the port is taken. */
  listen(port: number, received: (datagram: Datagram) => void): Promise<DatagramSocket | undefined>;
  sendDatagram(datagram: Datagram): void;
  /** Each OSC message that comes to the port, as its address and values in text. */
  onOsc(received: (text: string) => void): void;
}

export interface TcpSender {
  send(host: string, port: number, bytes: Uint8Array): void;
}

/** A port with no hardware behind it. Like a real one, it neither hears nor sends while it is closed. */
export class FakeMessagePort<Setup> implements MessagePort<Setup> {
  setup: Setup | null = null;
  lastSent: string | undefined;
  sentBytes: Uint8Array | undefined;
  private readonly messages = new Listeners<string>();

  use(setup: Setup | null): void {
    this.setup = setup;
  }

  send(text: string): void {
    if (this.setup) this.lastSent = text;
  }

  sendBytes(bytes: Uint8Array): void {
    if (this.setup) this.sentBytes = bytes;
  }

  onMessage(received: (text: string) => void): void {
    this.messages.add(received);
  }

  receive(text: string): void {
    if (this.setup) this.messages.tell(text);
  }
}

export class FakeSerialPort extends FakeMessagePort<Ports['serial']> implements SerialPort {
  private received: ((bytes: Uint8Array) => void) | undefined;

  useRaw(setup: Ports['serial'], received: (bytes: Uint8Array) => void): boolean {
    [this.setup, this.received] = [setup, received];
    return true;
  }

  receiveBytes(bytes: Uint8Array): void {
    if (this.setup) this.received?.(bytes);
  }
}

export class FakeUdpPort extends FakeMessagePort<Ports['udp']> implements UdpPort {
  sentDatagram: Datagram | undefined;
  readonly oscMessages = new Listeners<string>();
  /** By port. */
  readonly listeners = new Map<number, (datagram: Datagram) => void>();

  listen(port: number, received: (datagram: Datagram) => void): Promise<DatagramSocket | undefined> {
    if (this.listeners.has(port)) return Promise.resolve(undefined);
    this.listeners.set(port, received);
    return Promise.resolve({
      port,
      send: (datagram) => this.sendDatagram(datagram),
      joinGroup: () => true,
      close: () => this.listeners.delete(port),
    });
  }

  sendDatagram(datagram: Datagram): void {
    this.sentDatagram = datagram;
  }

  onOsc(received: (text: string) => void): void {
    this.oscMessages.add(received);
  }
}
