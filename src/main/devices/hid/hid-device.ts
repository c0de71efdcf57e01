import type { HIDAsync } from 'node-hid';
import { ofKind, type BoardHost, type Demand } from '../drivers/board';
import type { Handle } from '../drivers/connection';
import type { Attached } from './attached';
import { HidInputs } from './hid-inputs';
import { outputReports, type OutputReport } from './output-reports';
import type { ReportLayout } from './report-descriptor';

/** One open HID device. */
export class HidDevice implements Handle {
  private readonly inputs: HidInputs;
  private wanted: OutputReport[] = [];
  private readonly sent = new Map<string, string>();
  private sending: Promise<void> | undefined;
  private isReading = false;

  constructor(
    readonly attached: Attached,
    private readonly hid: HIDAsync,
    layout: ReportLayout | undefined,
    host: BoardHost,
    private readonly lost: (cause: unknown) => void,
  ) {
    this.inputs = new HidInputs(attached.id, layout, host);
    hid.on('error', () => lost('it was unplugged'));
  }

  /** `demand` holds the outputs of this device alone. */
  follow(demand: Demand): void {
    const { id, kind } = this.attached;
    this.inputs.follow(demand);
    // On Windows it is an error to read a device that has no input.
    const hasInputs = kind === 'pad' || ofKind(demand.inputs, 'hid').some(({ device }) => device === id);
    if (!this.isReading && (hasInputs || (demand.hearsAll && !demand.outputs.length))) {
      this.isReading = true;
      this.hid.on('data', (data: Buffer) => this.inputs.receive(data));
    }
    const reports = outputReports(this.attached, demand.outputs);
    // A card that ends switches its lights off and lets go of them in the same moment.
    const owed = this.wanted.filter(
      (old) => this.isUnsent(old) && !reports.some(({ about }) => about === old.about),
    );
    this.wanted = [...reports, ...owed];
    if (this.unsent) this.sending ??= this.send();
  }

  /** A board that is only written to tells neither of being pulled nor of losing power, so it is told again. */
  forgetOutputs(): void {
    this.sent.clear();
  }

  async close(): Promise<void> {
    await this.sending;
    await this.hid.close();
  }

  private get unsent(): OutputReport | undefined {
    return this.wanted.find((report) => this.isUnsent(report));
  }

  private isUnsent({ about, bytes }: OutputReport): boolean {
    return this.sent.get(about) !== bytes.join();
  }

  private async send(): Promise<void> {
    for (let report = this.unsent; report; report = this.unsent) {
      const { about, bytes, isFeature } = report;
      this.sent.set(about, bytes.join());
      await (isFeature ? this.hid.sendFeatureReport(bytes) : this.hid.write(bytes)).catch(this.lost);
    }
    this.sending = undefined;
  }
}
