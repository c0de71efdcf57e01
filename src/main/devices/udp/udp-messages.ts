import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { Listeners } from '../../../core/listeners';
import type { Datagram, DatagramSocket } from '../../../core/script/runtime/script-host';
import type { Ports } from '../../../core/show/program';
import { readOsc } from '../../../core/show/raw-messages';
import { looksLikeSync, MAGIC } from '../../../core/sync/messages';
import { plainCause } from '../../system/system-errors';
import type { UdpPort } from '../contracts/message-port';
import { Connection } from '../drivers/connection';
import type { DriverHost } from '../drivers/driver-host';
import { Inbox } from '../drivers/inbox';
import { Outbox } from '../drivers/outbox';
import { destinationsOf, LOOPBACK } from './udp-destinations';

interface Binding {
  port: number;
  isLan: boolean;
}

interface Bound {
  socket: Socket;
  close(): Promise<void>;
}

const MOST_UNSENT = 256;

async function bind({ port, isLan }: Binding, lost: (cause: unknown) => void): Promise<Bound> {
  // Sharing the port lets two players on one machine both hear a broadcast.
  const socket = createSocket({ type: 'udp4', reuseAddr: isLan }).on('error', lost);
  // A send is handed to the system a turn after it is asked for.
  const close = (): Promise<void> => new Promise((closed) => setImmediate(() => socket.close(closed)));
  try {
    await once(socket.bind(port, isLan ? '0.0.0.0' : LOOPBACK), 'listening');
    if (isLan) socket.setBroadcast(true);
    return { socket, close };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}

function joinGroup(socket: Socket, address: string): boolean {
  try {
    socket.addMembership(address);
    return true;
  } catch {
    return false;
  }
}

/** Datagrams in and out. Sending has its own socket, so it goes on while the receiving port is taken. */
export class UdpMessages implements UdpPort {
  private setup: Ports['udp'] = null;
  /** A script sends with no setup, and the socket then stays. */
  private hasSentDatagram = false;
  private closingListeners: Promise<unknown> = Promise.resolve();
  private readonly oscMessages = new Listeners<string>();
  private readonly inbox: Inbox;
  private readonly outbox: Outbox<Datagram>;
  private readonly receiver: Connection<Binding, Bound>;
  private readonly sender: Connection<Binding, Bound>;

  constructor(private readonly host: DriverHost) {
    const setting = 'UDP';
    this.inbox = new Inbox(setting, host.log);
    this.outbox = new Outbox(setting, host.log, (datagram) => this.write(datagram));
    this.receiver = new Connection(host.log, {
      describe: ({ port, isLan }) => ({
        name: `UDP port ${port}${isLan ? '' : ' on this machine alone'}`,
        setting,
        fix: 'Stop the program that has it, or change UDPRECEIVERPORT.',
      }),
      open: bind,
      opened: ({ socket }) => socket.on('message', (bytes) => this.receive(bytes)),
    });
    this.sender = new Connection(host.log, {
      describe: () => ({ name: 'UDP for sending', setting, fix: "Check this machine's network." }),
      open: bind,
      opened: () => this.outbox.flush(),
    });
  }

  use(setup: Ports['udp']): void {
    this.setup = setup;
    this.followSettings();
  }

  followSettings(): void {
    const [port, isLan] = [this.setup?.receiverPort, this.host.settings()['network.lan']];
    this.receiver.want(port ? { port, isLan } : null);
    this.sender.want(this.setup || this.hasSentDatagram ? { port: 0, isLan } : null);
  }

  send(text: string): void {
    this.sendBytes(Buffer.from(text));
  }

  sendBytes(bytes: Uint8Array): void {
    if (!this.setup) return;
    const { destinationAddress: address, destinationPort: port } = this.setup;
    this.outbox.send({ bytes, port, address });
  }

  sendDatagram(datagram: Datagram): void {
    this.hasSentDatagram = true;
    this.followSettings();
    this.outbox.send(datagram);
  }

  async listen(port: number, received: (datagram: Datagram) => void): Promise<DatagramSocket | undefined> {
    await this.closingListeners;
    const bound = await bind({ port, isLan: this.host.settings()['network.lan'] }, () => undefined).catch(
      () => undefined,
    );
    bound?.socket.on('message', (bytes, from) => {
      if (this.inbox.admit(bytes) !== undefined) received({ bytes, address: from.address, port: from.port });
    });
    if (!bound) return undefined;
    const { socket } = bound;
    return {
      port: socket.address().port,
      send: (datagram) => this.write(datagram, socket),
      joinGroup: (address) => this.host.settings()['network.lan'] && joinGroup(socket, address),
      close: () => {
        this.closingListeners = Promise.all([this.closingListeners, bound.close()]).then(() => undefined);
      },
    };
  }

  onMessage(received: (text: string) => void): void {
    this.inbox.add(received);
  }

  onOsc(received: (text: string) => void): void {
    this.oscMessages.add(received);
  }

  async close(): Promise<void> {
    [this.setup, this.hasSentDatagram] = [null, false];
    await Promise.all([this.receiver.close(), this.sender.close(), this.closingListeners]);
  }

  private receive(bytes: Buffer): void {
    const text = this.inbox.admit(bytes);
    if (text === undefined) return;
    const messages = readOsc(bytes);
    if (!messages.length) this.inbox.tell(text);
    for (const message of messages) this.oscMessages.tell(message);
  }

  private write({ bytes, port, address }: Datagram, socket = this.sender.handle?.socket): boolean {
    const { log } = this.host;
    if (looksLikeSync(bytes)) {
      log.warnOnce(
        'UDP',
        'send-refused',
        `a message that begins with "${MAGIC}" is not sent, as those keep players in step. Change its text.`,
      );
      return true;
    }
    if (!socket || socket.getSendQueueCount() > MOST_UNSENT) return false;
    for (const to of destinationsOf(address, this.host.settings()['network.lan'], networkInterfaces))
      socket.send(bytes, port, to, (failure) => {
        if (!failure) return;
        const message = `a message to ${to} could not be sent: ${plainCause(failure)}. Check the network, and the address.`;
        log.warnOnce('UDP', 'send-failed', message);
      });
    return true;
  }
}
