import { isHigh, ofKind, type Output } from '../drivers/board';
import type { Attached } from './attached';
import { bitOf } from './hid-inputs';

export interface OutputReport {
  /** What it sets. A later report on the same thing replaces it. */
  about: string;
  isFeature: boolean;
  /** The first is the report's number, or 0. */
  bytes: number[];
}

const RELAY_REPORT_BYTES = 9;

const padded = (bytes: number[], length: number): number[] =>
  Array.from({ length }, (_, at) => bytes[at] ?? 0);

function relayReports({ maker, name }: Attached, outputs: Output[]): OutputReport[] {
  // A dcttech board's name ends in its number of relays.
  const count = Number(/^USBRelay(\d+)/.exec(name)?.[1] ?? Infinity);
  return outputs
    .filter(({ pin }) => maker && Number(pin) <= count)
    .map((output) => {
      const [relay, isClosed] = [Number(output.pin), isHigh(output)];
      const command = maker === 'dcttech' ? [isClosed ? 0xff : 0xfd, relay] : [(isClosed ? 0xf0 : 0) + relay];
      const bytes = padded([0, ...command], RELAY_REPORT_BYTES);
      return { about: `relay ${relay}`, isFeature: maker === 'dcttech', bytes };
    });
}

function bitReports(outputs: Output[]): OutputReport[] {
  return [...new Set(outputs.map(({ report }) => report))].map((number) => {
    const bits = outputs.filter(({ report }) => report === number);
    const length = Math.max(...bits.flatMap((output) => [output.length, (bitOf(output) >> 3) + 1]));
    const bytes = padded([number], 1 + length);
    for (const bit of bits.filter(isHigh).map(bitOf))
      bytes[1 + (bit >> 3)] = (bytes[1 + (bit >> 3)] ?? 0) | (1 << (bit & 7));
    return { about: `report ${number}`, isFeature: false, bytes };
  });
}

/** The reports that put a device's outputs as they should be. */
export function outputReports(device: Attached, outputs: Output[]): OutputReport[] {
  return [...relayReports(device, ofKind(outputs, 'relay')), ...bitReports(ofKind(outputs, 'hid'))];
}
