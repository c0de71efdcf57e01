import type { Cancel } from '../../clock';
import { SCRIPT_LIMITS } from '../../limits';
import { causeOf } from '../../problem';
import { words } from '../functions/file-functions';
import { instance, native, whole } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import type { Connection } from '../runtime/network';
import { objectClass } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import { bytesOfString, stringOfBytes } from '../values/bytes';
import { ByteStream, STREAM_METHODS } from './byte-stream';
import { eventClass, ScriptEvent } from './events';
import { FAILURE_MS, isPort, reportFailure, waitAfterFailure } from './networking';
import { Resource, SOURCE_METHODS } from './resource';
import { SEND_METHODS } from './writer';

/** `owner` is the identity of a server or a stream. */
type News = { owner: number } & ({ visitor: number; address: string } | { bytes: string } | { isOver: true });

/** A connection that the script does not accept in this time is closed. */
const ACCEPT_PATIENCE_MS = 30_000;

class Sockets {
  private readonly servers = new Map<number, Cancel>();
  /** Those that wait to be accepted have numbers below zero. */
  private readonly connections = new Map<number, Connection>();
  private visitors = 0;
  private isClosed = false;

  constructor(private readonly player: PlayerSide<News>) {
    player.onClose(() => this.closeAll());
  }

  async bind(owner: number, port: number): Promise<boolean> {
    const { host, clock, tell } = this.player;
    this.close(owner);
    const stop = await host.network.listen(port, (connection) => {
      const visitor = --this.visitors;
      if (!this.keep(visitor, connection)) return;
      clock.after(ACCEPT_PATIENCE_MS, () => this.close(visitor));
      tell({ owner, visitor, address: connection.address });
    });
    if (stop) this.servers.set(owner, stop);
    if (this.isClosed) this.closeAll();
    return stop !== undefined;
  }

  accept(owner: number, visitor: number): boolean {
    const connection = this.connections.get(visitor);
    this.connections.delete(visitor);
    return connection !== undefined && this.follow(owner, connection);
  }

  /** Gives why it failed, or "". */
  connect(owner: number, host: string, port: number): Promise<string> {
    return this.player.host.network.connect(host, port).then(
      (connection) => (this.follow(owner, connection) ? '' : 'there are too many connections'),
      (thrown: unknown) => {
        reportFailure(this.player, thrown);
        return causeOf(thrown);
      },
    );
  }

  send(owner: number, bytes: string, logged: string): void {
    this.connections.get(owner)?.send(bytesOfString(bytes));
    if (this.connections.has(owner)) this.player.log({ type: 'send', via: 'tcp', text: logged });
  }

  /** The script has taken the last block. */
  resume(owner: number): void {
    this.connections.get(owner)?.resume();
  }

  close(owner: number): void {
    const [stop, connection] = [this.servers.get(owner), this.connections.get(owner)];
    for (const open of [this.servers, this.connections]) open.delete(owner);
    stop?.();
    connection?.close();
  }

  private keep(owner: number, connection: Connection): boolean {
    const hasRoom = !this.isClosed && this.connections.size < SCRIPT_LIMITS.connections;
    if (hasRoom) this.connections.set(owner, connection);
    else connection.close();
    return hasRoom;
  }

  private follow(owner: number, connection: Connection): boolean {
    const { tell } = this.player;
    const isCurrent = (): boolean => this.connections.get(owner) === connection;
    this.close(owner);
    if (!this.keep(owner, connection)) return false;
    connection.listen(
      (bytes) => isCurrent() && tell({ owner, bytes: stringOfBytes(bytes) }),
      () => isCurrent() && this.connections.delete(owner) && tell({ owner, isOver: true }),
    );
    return true;
  }

  private closeAll(): void {
    this.isClosed = true;
    for (const owner of [...this.servers.keys(), ...this.connections.keys()]) this.close(owner);
  }
}

const TCP = new PlayerPart('tcp', (player: PlayerSide<News>) => new Sockets(player));

class TcpServer extends Resource {
  readonly className = 'roTCPServer';

  override hear(input: ScriptInput): void {
    const news = TCP.newsIn(input);
    if (news?.owner === this.identity && 'visitor' in news)
      this.send('roTCPConnectEvent', { data: news.visitor, fields: { GetSourceAddress: news.address } });
  }

  override destroy(): void {
    TCP.of(this.runtime).close(this.identity);
  }
}

class TcpStream extends ByteStream {
  readonly className = 'roTCPStream';
  private attempts = 0;

  async connect(host: string, port: number): Promise<boolean> {
    this.failure = isPort(port)
      ? await TCP.of(this.runtime).connect(this.identity, host, port)
      : 'that is no port';
    return !this.failure;
  }

  connectLater(host: string, port: number): void {
    const attempt = ++this.attempts;
    void this.connect(host, port).then((isOpen) => {
      const content = {
        value: isOpen ? 0 : -1,
        fields: { GetInt: isOpen ? 0 : -1, GetFailureReason: this.failure },
      };
      const tell = (): void => {
        if (attempt === this.attempts)
          this.send('roStreamConnectResultEvent', content, this.port ?? this.bytePort);
      };
      if (isOpen) tell();
      else this.runtime.clock.after(FAILURE_MS, tell);
    });
  }

  override hear(input: ScriptInput): void {
    const news = TCP.newsIn(input);
    if (news?.owner !== this.identity) return;
    if ('bytes' in news) this.receive(news.bytes);
    if ('bytes' in news) TCP.of(this.runtime).resume(this.identity);
    else this.send('roStreamEndEvent', {}, this.port ?? this.bytePort);
  }

  override destroy(): void {
    this.attempts++;
    TCP.of(this.runtime).close(this.identity);
  }

  protected write(bytes: string, logged: string): void {
    TCP.of(this.runtime).send(this.identity, bytes, logged);
  }
}

export const TCP_CLASSES = [
  objectClass<TcpServer>('roTCPServer', {
    help: 'Sends an roTCPConnectEvent for each connection. It stays on this machine unless `network.lan` is on.',
    create: native('roTCPServer()', [], '', (runtime) => new TcpServer(runtime)),
    methods: [
      native('BindToPort(n)', [whole], 'Listens on that port.', async (self, port) => {
        const isBound = isPort(port) && (await TCP.of(self.runtime).bind(self.identity, port));
        self.failure = isBound ? '' : 'the port cannot be used';
        return isBound;
      }),
    ],
    ...{ shares: [SOURCE_METHODS], part: TCP, needs: ['lan'], isLater: true },
  }),
  objectClass<TcpStream>('roTCPStream', {
    help: 'A TCP connection. It sends roStreamEndEvent when it is closed.',
    create: native('roTCPStream()', [], '', (runtime) => new TcpStream(runtime)),
    methods: [
      native(
        'Accept(event)',
        [instance(ScriptEvent, 'an roTCPConnectEvent')],
        'Takes the connection that a server has told of.',
        (self, { content }) => TCP.of(self.runtime).accept(self.identity, Math.min(0, content.data ?? 0)),
      ),
      native(
        'ConnectTo(host, port)',
        [words, whole],
        'Connects, and waits for that.',
        async (self, host, port) => (await self.connect(host, port)) || waitAfterFailure(false),
      ),
      native(
        'AsyncConnectTo(host, port)',
        [words, whole],
        'Connects, and then sends roStreamConnectResultEvent.',
        (self, host, port) => self.connectLater(host, port),
      ),
    ],
    ...{ shares: [STREAM_METHODS, SEND_METHODS, SOURCE_METHODS], part: TCP, needs: ['lan'], isLater: true },
  }),
  eventClass('roTCPConnectEvent', 'An event that roTCPServer sends.', {
    GetSourceAddress: 'The address that has connected.',
  }),
  eventClass('roStreamConnectResultEvent', 'An event that roTCPStream sends.', {
    GetInt: '0 if it has connected, and otherwise -1.',
    GetFailureReason: 'Why it has not.',
  }),
  eventClass('roStreamEndEvent', 'An event that roTCPStream sends.'),
];
