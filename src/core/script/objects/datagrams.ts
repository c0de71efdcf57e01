import { parseAddress } from '../../card/values';
import { native, text, whole, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { ScriptObject } from '../values/values';
import { block } from './byte-array';
import { Resource, SOURCE_METHODS } from './resource';

const LARGEST_DATAGRAM = 65_507;
const SIMULATED_SENDER = { address: '127.0.0.1', port: 0 };

const isPort = (port: number): boolean => port > 0 && port <= 65_535;

class Sender extends ScriptObject {
  readonly className = 'roDatagramSender';
  destination: { address: string; port: number } | undefined;

  constructor(readonly runtime: ScriptRuntime) {
    super();
  }
}

class Receiver extends Resource {
  readonly className = 'roDatagramReceiver';

  constructor(
    runtime: ScriptRuntime,
    private readonly number: number,
  ) {
    super(runtime);
  }

  override hear(input: ScriptInput): void {
    if (input.type === 'datagram' && input.port === this.number)
      this.send('roDatagramEvent', { value: input.bytes, from: input.from });
    else if (input.type === 'udp')
      this.send('roDatagramEvent', {
        value: this.runtime.encoding.stringOf(input.text),
        from: SIMULATED_SENDER,
      });
  }

  override destroy(): void {
    this.runtime.ports.stopListening(this.number);
  }
}

async function listen(runtime: ScriptRuntime, port: number): Promise<Result> {
  runtime.makeRoom();
  return isPort(port) && (await runtime.ports.listen(port)) ? new Receiver(runtime, port) : null;
}

export const DATAGRAM_CLASSES = [
  objectClass<Sender>('roDatagramSender', {
    help: 'Sends UDP. It stays on this machine unless `network.lan` is on.',
    create: native('roDatagramSender()', [], '', (runtime) => new Sender(runtime)),
    methods: [
      native(
        'SetDestination(address, port)',
        [text, whole],
        'Sets where packets go: an address of four numbers, or "BCAST" for a broadcast.',
        (self, written, port) => {
          const address = parseAddress(/^bcast$/i.test(written) ? '255.255.255.255' : written.trim());
          self.destination = address && isPort(port) ? { address, port } : undefined;
          return self.destination !== undefined;
        },
      ),
      native(
        'Send(s)',
        [block],
        'Sends a string or an roByteArray. Gives 0, or -1 if it cannot.',
        ({ runtime, destination }, bytes) => {
          if (!destination || bytes.length > LARGEST_DATAGRAM) return -1;
          runtime.ports.sendDatagram(bytes, destination.address, destination.port);
          return 0;
        },
      ),
    ],
  }),
  objectClass<Receiver>('roDatagramReceiver', {
    help: 'Sends an roDatagramEvent for each UDP packet.',
    create: native('roDatagramReceiver(port)', [whole], 'It fails if the port is taken.', listen),
    shares: [SOURCE_METHODS],
  }),
];
