import { withoutLineEnd } from '../../card/text';
import type { Cancel } from '../../clock';
import { LIMITS } from '../../limits';
import type { PortService, ScriptInput } from '../../script/runtime/link';
import { bytesOfString, stringOfBytes, textOf } from '../../script/values/bytes';
import type { Ports } from '../../show/program';
import type { Host } from '../host/host';

/** The lights and ports that one script has. */
export class ScriptPorts implements PortService {
  private readonly serialPorts = new Set<number>();
  private readonly listeners = new Map<number, Cancel>();
  private isClosed = false;

  constructor(
    private readonly host: Host,
    private readonly tell: (input: ScriptInput) => void,
    readonly setLights: (on: number[]) => void,
  ) {}

  useSerial(port: number, setup: Ports['serial']): boolean {
    const isThere = this.host.scripts.useSerial(port, setup, (bytes) =>
      this.tell({ type: 'serial-bytes', port, bytes: stringOfBytes(bytes) }),
    );
    if (isThere) this.serialPorts.add(port);
    return isThere;
  }

  sendSerial(port: number, bytes: string, text: string): void {
    this.host.scripts.sendSerial(port, bytesOfString(bytes));
    this.host.log({ type: 'send', via: 'serial', text });
  }

  async listen(port: number): Promise<boolean> {
    if (this.listeners.has(port)) return false;
    const stop = await this.host.scripts.listen(port, ({ bytes, ...from }) =>
      this.tell({ type: 'datagram', port, bytes: stringOfBytes(bytes), from }),
    );
    if (stop) this.listeners.set(port, stop);
    if (this.isClosed) this.close();
    return stop !== undefined;
  }

  stopListening(port: number): void {
    this.listeners.get(port)?.();
    this.listeners.delete(port);
  }

  sendDatagram(bytes: string, address: string, port: number): void {
    this.host.scripts.sendDatagram({ bytes: bytesOfString(bytes), address, port });
    this.host.log({
      type: 'send',
      via: 'udp',
      text: withoutLineEnd(textOf(bytes.slice(0, LIMITS.messageBytes))),
    });
  }

  close(): void {
    this.isClosed = true;
    for (const port of this.serialPorts) this.useSerial(port, null);
    for (const port of this.listeners.keys()) this.stopListening(port);
    this.serialPorts.clear();
  }
}
