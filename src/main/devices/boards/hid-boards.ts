import { causeOf } from '../../../core/problem';
import type { Wire } from '../../settings/wire';
import { ofKind, type Board, type BoardHost, type Demand } from '../drivers/board';
import { Connections, NoDriver, RETRY_MS } from '../drivers/connection';
import { listHid, type Attached } from '../hid/attached';
import { HidDevice } from '../hid/hid-device';
import { parseLayout } from '../hid/report-descriptor';

/** USB HID: game pads and arcade encoders, relay boards, and any other device by byte and bit. */
export class HidBoards implements Board {
  private demand: Demand = { inputs: [], outputs: [], hearsAll: false };
  /** Undefined until the first look. */
  private attached: Attached[] | undefined;
  private readonly devices: Connections<string, HidDevice>;
  private timer: NodeJS.Timeout | undefined;
  private isScanning = false;

  constructor(private readonly host: BoardHost) {
    this.devices = new Connections(host.log, {
      describe: (id) => ({
        name: `the USB device ${id}`,
        setting: 'HID',
        fix: 'Check its cable, and on Linux the udev rule in the manual.',
      }),
      open: (id, lost) => this.open(id, lost),
      opened: (device) => this.update(device),
    });
  }

  follow({ inputs, outputs, hearsAll }: Demand): void {
    this.demand = {
      inputs: ofKind(inputs, 'hid', 'pad'),
      outputs: ofKind(outputs, 'hid', 'relay'),
      hearsAll,
    };
    if (this.isWanted && !this.isScanning) void this.scan();
    this.reconcile();
  }

  async close(): Promise<void> {
    this.demand = { inputs: [], outputs: [], hearsAll: false };
    clearTimeout(this.timer);
    await this.devices.close();
  }

  private get isWanted(): boolean {
    const { inputs, outputs, hearsAll } = this.demand;
    return inputs.length + outputs.length > 0 || (hearsAll && this.host.settings()['hid.auto']);
  }

  /** No system tells node-hid of a new device, so the list is read again and again. */
  private async scan(): Promise<void> {
    this.isScanning = this.isWanted;
    if (!this.isScanning) return;
    try {
      this.attached = await listHid(this.host.natives);
    } catch (thrown) {
      this.host.log.warnOnce('devices', 'no-driver', causeOf(thrown));
      if (thrown instanceof NoDriver) return;
    }
    for (const device of this.devices.handles) device.forgetOutputs();
    this.reconcile();
    this.timer = setTimeout(() => void this.scan(), RETRY_MS).unref();
  }

  /** A wire that names no device means every pad, or the first relay board. */
  private idsOf({ kind, device }: Wire): string[] {
    if (device) return [device];
    const ids = (this.attached ?? []).filter((found) => found.kind === kind).map(({ id }) => id);
    return kind === 'relay' ? ids.slice(0, 1) : ids;
  }

  private reconcile(): void {
    if (!this.attached) return;
    const { inputs, outputs, hearsAll } = this.demand;
    const unknown = this.attached.filter(({ kind }) => hearsAll && this.isWanted && kind === 'other');
    const ids = [
      ...[...inputs, ...outputs].flatMap((wire) => this.idsOf(wire)),
      ...unknown.map(({ id }) => id),
    ];
    this.devices.want(new Map(ids.map((id) => [id, id])));
    for (const device of this.devices.handles) this.update(device);
  }

  private update(device: HidDevice): void {
    const outputs = this.demand.outputs.filter((wire) => this.idsOf(wire).includes(device.attached.id));
    device.follow({ ...this.demand, outputs });
  }

  private async open(id: string, lost: (cause: unknown) => void): Promise<HidDevice> {
    const { natives, log } = this.host;
    const found = this.attached?.find((device) => device.id === id);
    if (!found) throw new Error('it is not plugged in');
    const descriptor = await natives.hidDescriptor(found.path);
    const layout = descriptor && parseLayout(descriptor);
    if (found.kind === 'pad' && !layout && !this.demand.inputs.some(({ device }) => device === id)) {
      const message = `this system does not say where the buttons of ${id} are. Run "vitrine devices learn".`;
      log.warnOnce('HID', 'bad-device', message);
    }
    return new HidDevice(found, await natives.hid().HIDAsync.open(found.path), layout, this.host, lost);
  }
}
