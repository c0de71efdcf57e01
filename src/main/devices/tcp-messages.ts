import { connect, type Socket } from 'node:net';
import { isOwnMachine } from '../../core/show/port-setup';
import { plainCause } from '../system/system-errors';
import type { TcpSender } from './contracts/message-port';
import type { DriverHost } from './drivers/driver-host';

/** Messages that follow each other share a connection, and so keep their order. Many devices take only one at a time. */
const QUIET_MS = 3000;
const MOST_UNSENT_BYTES = 64 * 1024;

/** A card's messages to devices that listen on TCP. What they answer is not read. */
export class TcpMessages implements TcpSender {
  private readonly sockets = new Map<string, Socket>();

  constructor(private readonly host: DriverHost) {}

  send(host: string, port: number, bytes: Uint8Array): void {
    const place = `${host}:${port}`;
    if (!isOwnMachine(host) && !this.host.settings()['network.lan']) {
      this.warn(place, 'it is beyond this machine, and network.lan is off');
      return;
    }
    const open = this.sockets.get(place);
    const socket = open?.writable ? open : this.open(place, host, port);
    if (socket.writableLength > MOST_UNSENT_BYTES) this.warn(place, 'it does not keep up');
    else socket.write(bytes);
  }

  async close(): Promise<void> {
    const sockets = [...this.sockets.values()];
    await Promise.all(
      sockets.map((socket) => new Promise((closed) => socket.on('close', closed).destroySoon())),
    );
  }

  private open(place: string, host: string, port: number): Socket {
    const socket = connect({ host, port, noDelay: true, timeout: QUIET_MS, autoSelectFamily: true });
    this.sockets.set(place, socket);
    return socket
      .on('timeout', () => socket.destroy(socket.connecting ? new Error('it does not answer') : undefined))
      .on('error', (thrown) => this.warn(place, plainCause(thrown) || 'it cannot be reached'))
      .on('close', () => this.sockets.get(place) === socket && this.sockets.delete(place))
      .resume();
  }

  private warn(place: string, cause: string): void {
    const message = `a message to ${place} could not be sent: ${cause}. Check the address, the device and the network.`;
    this.host.log.warnOnce('TCP', 'send-failed', message);
  }
}
