/** A device that reports again this soon does so all the time. One that does not was woken by a press. */
const STREAMING_MS = 35;
/** No finger is quicker, so a byte that changes faster is a counter or an axis. */
const BRIEFEST_PRESS_MS = 35;

export interface FoundBit {
  byte: number;
  bit: number;
  activeLow: boolean;
}

/** Finds buttons in reports of unknown layout, as bits that leave their resting value and come back. */
export class BitFinder {
  private last: { report: Uint8Array; at: number } | undefined;
  private rest: Uint8Array | undefined;
  private readonly changedAt: number[] = [];
  private readonly noisy = new Set<number>();

  /** Gives the button that was just let go, if one was. */
  push(report: Uint8Array, at: number): FoundBit | undefined {
    const { last } = this;
    this.last = { report, at };
    if (!last) return undefined;
    const rest = (this.rest ??= at - last.at < STREAMING_MS ? last.report : report);
    let found: FoundBit | undefined;
    for (const [byte, value] of report.entries()) {
      const changes = value ^ (last.report[byte] ?? value);
      if (!changes) continue;
      if (at - (this.changedAt[byte] ?? -Infinity) < BRIEFEST_PRESS_MS) this.noisy.add(byte);
      this.changedAt[byte] = at;
      const bit = Math.floor(Math.log2(changes));
      if (value === rest[byte] && !this.noisy.has(byte))
        found ??= { byte, bit, activeLow: Boolean((value >> bit) & 1) };
    }
    return found;
  }
}
