import { parseSerialMode } from '../../card/values';
import type { Ports } from '../../show/program';
import { flag, native, text, whole, type Native, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import type { ScriptRuntime } from '../runtime/runtime';
import { bytesOfString, stringOfBytes, textOf } from '../values/bytes';
import { ByteStream, STREAM_METHODS } from './byte-stream';
import { SOURCE_METHODS } from './resource';
import { SEND_METHODS } from './writer';

const isSpeed = (speed: number): boolean => speed >= 50 && speed <= 230_400;

const SERIAL = new PlayerPart(
  'serial',
  ({ host, log, tell, onClose }: PlayerSide<{ port: number; bytes: string }>) => {
    const used = new Set<number>();
    /** Null closes it. Gives whether there is such a port. */
    const use = (port: number, setup: Ports['serial']): boolean =>
      host.useSerial(port, setup, (bytes) => tell({ port, bytes: stringOfBytes(bytes) })) &&
      Boolean(used.add(port));
    onClose(() => used.forEach((port) => use(port, null)));
    return {
      use,
      send(port: number, bytes: string, logged: string): void {
        host.sendSerial(port, bytesOfString(bytes));
        log({ type: 'send', via: 'serial', text: logged });
      },
    };
  },
);

class SerialPort extends ByteStream {
  readonly className = 'roSerialPort';
  echoes = false;

  constructor(
    runtime: ScriptRuntime,
    readonly number: number,
    private setup: { speed: number; mode: string },
  ) {
    super(runtime);
  }

  change(change: Partial<SerialPort['setup']>): Promise<boolean> {
    this.setup = { ...this.setup, ...change };
    return SERIAL.of(this.runtime).use(this.number, this.setup);
  }

  override hear(input: ScriptInput): void {
    const news = SERIAL.newsIn(input);
    if (news?.port === this.number) this.receive(news.bytes);
    else if (input.type === 'serial' && this.number === 0)
      this.receive(this.runtime.encoding.stringOf(input.text) + this.lineEnd);
  }

  override destroy(): void {
    const { runtime, number } = this;
    if (!runtime.resources.some((other) => other instanceof SerialPort && other.number === number))
      void SERIAL.of(runtime).use(number, null);
  }

  protected write(bytes: string, logged: string): void {
    SERIAL.of(this.runtime).send(this.number, bytes, logged);
  }

  protected override receive(bytes: string): void {
    if (this.echoes) this.write(bytes, textOf(bytes));
    super.receive(bytes);
  }
}

async function open(runtime: ScriptRuntime, number: number, speed: number): Promise<Result> {
  runtime.makeRoom();
  const setup = { speed, mode: '8N1' };
  return isSpeed(speed) && (await SERIAL.of(runtime).use(number, setup))
    ? new SerialPort(runtime, number, setup)
    : null;
}

const METHODS: Native<SerialPort>[] = [
  native(
    'SetBaudRate(n)',
    [whole],
    'Sets the speed, from 50 to 230400.',
    (self, speed) => isSpeed(speed) && self.change({ speed }),
  ),
  native(
    'SetMode(mode)',
    [text],
    'Sets the data bits, parity and stop bits, such as "8N1".',
    (self, written) => {
      const mode = parseSerialMode(written);
      return mode !== undefined && self.change({ mode });
    },
  ),
  native('SetEcho(on)', [flag], 'Sends back what comes in.', (self, echoes) => {
    self.echoes = echoes;
  }),
  accepted('SetInverted', "Accepted, with no effect: the levels are the adapter's."),
];

export const SERIAL_PORT = objectClass<SerialPort>('roSerialPort', {
  help: 'A serial line.',
  create: native(
    'roSerialPort(port, speed)',
    [whole, whole],
    'Port 0 is `serial.port`, and 1 is `serial.port2`. It fails if that is not set.',
    open,
  ),
  methods: METHODS,
  shares: [STREAM_METHODS, SEND_METHODS, SOURCE_METHODS],
  part: SERIAL,
  needs: ['serial'],
});
