import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { destinationsOf, EVERYONE, LOOPBACK } from '../devices/udp/udp-destinations';
import { OWN_PORTS } from '../settings/screen-settings';
import { plainCause } from '../system/system-errors';

export type Sender = Pick<RemoteInfo, 'address' | 'port'>;

export interface SocketsOwner {
  port: number;
  isLan: boolean;
  peers(): string[];
  received(packet: Buffer, from: Sender): void;
  flooded(from: Sender): void;
  failed(cause: string): void;
}

const OWN_MACHINE = '127.255.255.255';
const RETRY_MS = 5000;
/** A member sends about a tenth of this to any other. */
const MOST_A_SECOND = 400;
const MOST_SENDERS = 2000;
const MOST_UNSENT = 500;
const RECEIVE_BUFFER_BYTES = 1024 * 1024;

async function bind(port: number, address: string, isShared: boolean): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', reuseAddr: isShared, recvBufferSize: RECEIVE_BUFFER_BYTES });
  try {
    await once(socket.bind(port, address), 'listening');
    socket.setBroadcast(true);
    return socket;
  } catch (thrown) {
    socket.close();
    throw thrown;
  }
}

/**
 * Every player on a machine hears broadcasts on one port that they share. What is for one of them alone would reach any,
 * so each also has a port of its own, and sends from that.
 */
export class GroupSockets {
  private shared: Socket | undefined;
  private own: Socket | undefined;
  private second = { at: -Infinity, counts: new Map<string, number>(), broadcasts: [] as string[] };
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly owner: SocketsOwner) {
    void this.open();
  }

  /** With no `to`, it is for everyone. */
  send(packet: Buffer, to?: Sender): void {
    const { own, owner } = this;
    if (!own || own.getSendQueueCount() > MOST_UNSENT) return;
    const everyone = (): Sender[] =>
      this.thisSecond.broadcasts.map((address) => ({ address, port: owner.port }));
    // A cable that is out is no news: the group's silence tells of it.
    for (const { address, port } of to ? [to] : everyone()) own.send(packet, port, address, () => undefined);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    for (const socket of [this.shared, this.own]) socket?.close();
    this.shared = this.own = undefined;
  }

  /** Networks come and go, so they are looked up again each second. */
  private get thisSecond(): GroupSockets['second'] {
    const [now, { isLan }] = [performance.now(), this.owner];
    if (now < this.second.at + 1000) return this.second;
    const others = isLan ? [...destinationsOf(EVERYONE, true, networkInterfaces), ...this.owner.peers()] : [];
    const broadcasts = [OWN_MACHINE, ...others.filter((address) => address !== LOOPBACK)];
    return (this.second = { at: now, counts: new Map(), broadcasts });
  }

  private async open(): Promise<void> {
    const { port, isLan } = this.owner;
    // Only Linux lets a socket be bound to a broadcast address.
    const sharedAt = isLan ? '0.0.0.0' : process.platform === 'linux' ? OWN_MACHINE : LOOPBACK;
    try {
      this.shared ??= this.listenTo(await bind(port, sharedAt, true));
      for (let step = 1; !this.own; step++) {
        const binding = bind(step > OWN_PORTS ? 0 : port + step, isLan ? '0.0.0.0' : LOOPBACK, false);
        const socket = await (step > OWN_PORTS ? binding : binding.catch(() => undefined));
        this.own = socket && this.listenTo(socket);
      }
    } catch (thrown) {
      this.owner.failed(plainCause(thrown));
      this.retry = setTimeout(() => void this.open(), RETRY_MS).unref();
    }
    if (this.isClosed) this.close();
  }

  private listenTo(socket: Socket): Socket {
    return socket.on('error', () => undefined).on('message', (packet, from) => this.receive(packet, from));
  }

  private receive(packet: Buffer, from: Sender): void {
    const { counts } = this.thisSecond;
    const name = `${from.address} ${from.port}`;
    const count = (counts.get(name) ?? 0) + 1;
    if (counts.size < MOST_SENDERS || count > 1) counts.set(name, count);
    if (count <= MOST_A_SECOND) this.owner.received(packet, from);
    else if (count === MOST_A_SECOND + 1) this.owner.flooded(from);
  }
}
