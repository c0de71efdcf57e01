import { withoutLineEnd } from '../../card/text';
import { parseAddress } from '../../card/values';
import { LIMITS } from '../../limits';
import { native, text, whole, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { objectClass } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import type { ScriptRuntime } from '../runtime/runtime';
import type { DatagramSocket } from '../runtime/script-host';
import { bytesOfString, stringOfBytes, textOf } from '../values/bytes';
import { block } from './byte-array';
import { Handle } from './handle';
import { isPort } from './networking';
import { Resource, SOURCE_METHODS } from './resource';

interface Peer {
  address: string;
  port: number;
}

const LARGEST_DATAGRAM = 65_507;
const SIMULATED_SENDER = { address: '127.0.0.1', port: 0 };

const UDP = new PlayerPart(
  'udp',
  ({ host, log, tell, onClose }: PlayerSide<{ port: number; bytes: string; from: Peer }>) => {
    const sockets = new Map<number, DatagramSocket>();
    let isClosed = false;
    function close(port: number): void {
      sockets.get(port)?.close();
      sockets.delete(port);
    }
    onClose(() => {
      isClosed = true;
      for (const port of sockets.keys()) close(port);
    });
    return {
      close,
      /** Gives the port, or 0 if it is taken. */
      async listen(wanted: number): Promise<number> {
        if (sockets.has(wanted)) return 0;
        const socket: DatagramSocket | undefined = await host.listen(wanted, ({ bytes, ...from }) =>
          tell({ port: socket?.port ?? wanted, bytes: stringOfBytes(bytes), from }),
        );
        if (isClosed) socket?.close();
        else if (socket) sockets.set(socket.port, socket);
        return socket?.port ?? 0;
      },
      joinGroup: (port: number, address: string): boolean => sockets.get(port)?.joinGroup(address) ?? false,
      send(bytes: string, to: Peer, fromPort: number): void {
        const [datagram, socket] = [{ bytes: bytesOfString(bytes), ...to }, sockets.get(fromPort)];
        if (socket) socket.send(datagram);
        else host.sendDatagram(datagram);
        log({ type: 'send', via: 'udp', text: withoutLineEnd(textOf(bytes.slice(0, LIMITS.messageBytes))) });
      },
    };
  },
);

function peerOf(written: string, port: number): Peer | undefined {
  const name = written.trim().toLowerCase();
  const address = parseAddress(
    name === 'bcast' ? '255.255.255.255' : name === 'localhost' ? '127.0.0.1' : name,
  );
  return address && isPort(port) ? { address, port } : undefined;
}

/** Gives whether it could. */
function send(runtime: ScriptRuntime, bytes: string, to: Peer | undefined, fromPort = 0): boolean {
  if (!to || bytes.length > LARGEST_DATAGRAM) return false;
  UDP.of(runtime).send(bytes, to, fromPort);
  return true;
}

class Sender extends Handle {
  destination: Peer | undefined;
}

class Receiver extends Resource {
  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    /** 0 until it is bound. */
    public number = 0,
  ) {
    super(runtime);
  }

  async bind(port: number): Promise<boolean> {
    this.destroy();
    this.number = port === 0 || isPort(port) ? await UDP.of(this.runtime).listen(port) : 0;
    this.failure = this.number ? '' : 'the port cannot be used';
    return this.number > 0;
  }

  override hear(input: ScriptInput): void {
    const news = UDP.newsIn(input);
    if (news?.port === this.number) this.send('roDatagramEvent', { value: news.bytes, from: news.from });
    else if (input.type === 'udp' && this.number)
      this.send('roDatagramEvent', {
        value: this.runtime.encoding.stringOf(input.text),
        from: SIMULATED_SENDER,
      });
  }

  override destroy(): void {
    if (this.number) UDP.of(this.runtime).close(this.number);
  }
}

async function listen(runtime: ScriptRuntime, port: number): Promise<Result> {
  runtime.makeRoom();
  return isPort(port) && (await UDP.of(runtime).listen(port))
    ? new Receiver('roDatagramReceiver', runtime, port)
    : null;
}

export const DATAGRAM_CLASSES = [
  objectClass<Sender>('roDatagramSender', {
    help: 'Sends UDP. It stays on this machine unless `network.lan` is on.',
    create: native('roDatagramSender()', [], '', (runtime) => new Sender('roDatagramSender', runtime)),
    methods: [
      native(
        'SetDestination(address, port)',
        [text, whole],
        'Sets where packets go: an address of four numbers, or "BCAST" for a broadcast.',
        (self, address, port) => (self.destination = peerOf(address, port)) !== undefined,
      ),
      native(
        'Send(s)',
        [block],
        'Sends a string or an roByteArray. Gives 0, or -1 if it cannot.',
        ({ runtime, destination }, bytes) => (send(runtime, bytes, destination) ? 0 : -1),
      ),
    ],
    ...{ shares: [SOURCE_METHODS], part: UDP, needs: ['lan'] },
  }),
  objectClass<Receiver>('roDatagramReceiver', {
    help: 'Sends an roDatagramEvent for each UDP packet.',
    create: native('roDatagramReceiver(port)', [whole], 'It fails if the port is taken.', listen),
    ...{ shares: [SOURCE_METHODS], part: UDP, needs: ['lan'] },
  }),
  objectClass<Receiver>('roDatagramSocket', {
    help: 'Sends and receives UDP on one port.',
    create: native('roDatagramSocket()', [], '', (runtime) => new Receiver('roDatagramSocket', runtime)),
    methods: [
      native('BindToLocalPort(n)', [whole], 'Listens on that port, or with 0 on any.', (self, port) =>
        self.bind(port),
      ),
      native('GetLocalPort()', [], 'The port that it listens on, or 0.', (self) => self.number),
      native(
        'JoinMulticastGroup(address)',
        [text],
        'Also hears that group. It needs `network.lan`.',
        (self, address) => UDP.of(self.runtime).joinGroup(self.number, address.slice(0, 100)),
      ),
      native(
        'SendTo(address, port, s)',
        [text, whole, block],
        'Sends a string or an roByteArray. Gives its length, or -1 if it cannot.',
        async (self, address, port, bytes) => {
          // An answer has to find its way back.
          if (!self.number) await self.bind(0);
          return send(self.runtime, bytes, peerOf(address, port), self.number) ? bytes.length : -1;
        },
      ),
    ],
    ...{ shares: [SOURCE_METHODS], part: UDP, needs: ['lan'], isLater: true },
  }),
];
