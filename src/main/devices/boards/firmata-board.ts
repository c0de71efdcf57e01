import type { Wire } from '../../settings/wire';
import { isHigh, ofKind, type Board, type BoardHost, type Demand, type Output } from '../drivers/board';
import { RETRY_MS } from '../drivers/connection';
import { SerialLine } from '../serial/serial-line';
import { askVersion, FirmataReader, reportPort, setMode, setPort } from './firmata-messages';

const SPEED = 57_600;
/** Opening the port restarts most boards, which then take about four seconds to blink their version. */
const MOST_UNANSWERED = 8;
const UPLOAD = 'Upload StandardFirmata to it from the Arduino IDE.';

const portOf = ({ pin }: Wire): number => Number(pin) >> 3;
const bitOf = ({ pin }: Wire): number => 1 << (Number(pin) & 7);

/** An Arduino that runs StandardFirmata, on the port that `firmata.port` names. */
export class FirmataBoard implements Board {
  private readonly line: SerialLine;
  private reader = new FirmataReader();
  private inputs: Wire[] = [];
  private outputs: Output[] = [];
  /** What the board has been told of each pin since it started. Undefined until it has answered. */
  private told: Map<string, string> | undefined;
  private readonly levels = new Map<number, number>();
  private hasPullUpMode = false;
  private asking: NodeJS.Timeout | undefined;

  constructor(private readonly host: BoardHost) {
    this.line = new SerialLine(host, {
      setting: 'firmata.port',
      what: 'the Arduino on',
      opened: () => this.greet(),
      received: (bytes) => this.receive(bytes),
      drained: () => this.tell(),
    });
  }

  follow({ inputs, outputs }: Demand): void {
    const path = this.host.settings()['firmata.port'];
    [this.inputs, this.outputs] = [ofKind(inputs, 'firmata'), ofKind(outputs, 'firmata')];
    if (!path && this.inputs.length + this.outputs.length)
      this.warn('a button or light is wired to an Arduino, but no port is set. Set firmata.port.');
    this.line.use({ path, speed: SPEED, mode: '8N1' });
    this.tell();
  }

  async close(): Promise<void> {
    await this.line.close();
    clearInterval(this.asking);
  }

  /** A board that restarts gives its version unasked. One that does not has to be asked. */
  private greet(): void {
    [this.reader, this.told] = [new FirmataReader(), undefined];
    let asked = 0;
    const ask = (): void => {
      if (!this.line.write(askVersion())) clearInterval(this.asking);
      else if (++asked === MOST_UNANSWERED) this.warn(`the Arduino does not answer. ${UPLOAD}`);
    };
    clearInterval(this.asking);
    this.asking = setInterval(ask, RETRY_MS);
    ask();
  }

  private receive(bytes: Buffer): void {
    for (const message of this.reader.push(bytes)) {
      if (message.type === 'port') this.portChanged(message.port, message.levels);
      else this.started(message);
    }
  }

  private started({ major, minor }: { major: number; minor: number }): void {
    clearInterval(this.asking);
    const isAtLeast = (least: number): boolean => major > 2 || (major === 2 && minor >= least);
    if (!isAtLeast(4))
      this.warn(`the Arduino's Firmata is older than 2.4, so it may miss a press. ${UPLOAD}`);
    this.hasPullUpMode = isAtLeast(5);
    this.told = new Map();
    this.tell();
  }

  /** The first report after a port is set up is how things stand, and no press. */
  private portChanged(port: number, levels: number): void {
    const before = this.levels.get(port);
    this.levels.set(port, levels);
    for (const wire of this.inputs.filter((input) => portOf(input) === port)) {
      const isDown = Boolean(levels & bitOf(wire)) !== wire.activeLow;
      if (before === undefined) this.host.found(wire, isDown);
      else if ((before ^ levels) & bitOf(wire)) this.host.changed(wire, isDown);
    }
  }

  private tell(): void {
    const { told } = this;
    if (!told) return;
    const sendIfNew = (about: string, message: number[]): boolean => {
      const isSent = told.get(about) !== message.join() && this.line.write(message);
      if (isSent) told.set(about, message.join());
      return isSent;
    };
    const newPorts = new Set<number>();
    const setUp = (wire: Wire, mode: Parameters<typeof setMode>[1]): void => {
      if (sendIfNew(`pin ${wire.pin}`, setMode(Number(wire.pin), mode))) newPorts.add(portOf(wire));
    };
    const pulledUp = this.inputs.filter(({ bias }) => bias === 'pull-up');
    for (const wire of this.inputs)
      setUp(wire, this.hasPullUpMode && pulledUp.includes(wire) ? 'pullUp' : 'input');
    for (const wire of this.outputs) setUp(wire, 'output');

    const high = [...pulledUp, ...this.outputs.filter(isHigh)];
    for (const port of new Set([...this.inputs, ...this.outputs].map(portOf))) {
      const levels = high.reduce((bits, wire) => (portOf(wire) === port ? bits | bitOf(wire) : bits), 0);
      if (newPorts.has(port)) told.delete(`port ${port}`);
      sendIfNew(`port ${port}`, setPort(port, levels));
      if (newPorts.has(port) && this.line.write(reportPort(port))) this.levels.delete(port);
    }
  }

  private warn(message: string): void {
    this.host.log.warnOnce('firmata.port', 'bad-device', message);
  }
}
