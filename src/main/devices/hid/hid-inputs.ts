import { wireOf, type Wire } from '../../settings/wire';
import { ofKind, type BoardHost, type Demand } from '../drivers/board';
import { BitFinder } from './bit-finder';
import type { ReportLayout } from './report-descriptor';

/** Of a `hid` wire's bit, counted from the start of its report. */
export function bitOf({ pin }: Wire): number {
  const [byte = 0, bit = 0] = pin.split('.').map(Number);
  return byte * 8 + bit;
}

interface Input {
  wire: Wire;
  report: number;
  bit: number;
}

/** Turns the input reports of one device into changes of its buttons. */
export class HidInputs {
  private inputs: Input[] = [];
  /** By report number, while an operator watches. */
  private finders: Map<number, BitFinder> | undefined;
  private readonly held = new Set<string>();

  constructor(
    private readonly id: string,
    private readonly layout: ReportLayout | undefined,
    private readonly host: BoardHost,
  ) {}

  follow({ inputs, hearsAll }: Demand): void {
    const named = ofKind(inputs, 'hid')
      .filter(({ device }) => device === this.id)
      .map((wire) => ({ wire, report: wire.report, bit: bitOf(wire) }));
    const ofPad = (this.layout?.buttons ?? [])
      .filter(({ report, bit }) => !named.some((other) => other.report === report && other.bit === bit))
      .map(({ report, bit, button }) => ({
        report,
        bit,
        wire: wireOf('button', 'pad', button, { device: this.id }),
      }));
    this.inputs = [...named, ...ofPad];
    this.finders = hearsAll ? (this.finders ?? new Map()) : undefined;
  }

  receive(data: Buffer): void {
    for (const { wire, report, bit } of this.inputs) {
      const byte = !report ? data[bit >> 3] : data[0] === report ? data[1 + (bit >> 3)] : undefined;
      if (byte === undefined) continue;
      const [key, isDown] = [`${report} ${bit}`, Boolean((byte >> (bit & 7)) & 1) !== wire.activeLow];
      if (isDown === this.held.has(key)) continue;
      if (!this.held.delete(key)) this.held.add(key);
      this.host.changed(wire, isDown);
    }
    this.lookForOthers(data);
  }

  private lookForOthers(data: Buffer): void {
    const { finders } = this;
    if (!finders) return;
    const report = this.layout?.isNumbered ? (data[0] ?? 0) : 0;
    const finder = finders.get(report) ?? new BitFinder();
    finders.set(report, finder);
    const found = finder.push(data.subarray(report ? 1 : 0), performance.now());
    if (!found) return;
    const { byte, bit, activeLow } = found;
    if (!this.inputs.some((known) => known.report === report && known.bit === byte * 8 + bit))
      this.host.changed(
        wireOf('button', 'hid', `${byte}.${bit}`, { device: this.id, report, activeLow }),
        true,
      );
  }
}
