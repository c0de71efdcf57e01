import pLimit from 'p-limit';
import { measureSeconds, type Probe } from './probe';
import type { Tools } from './tools';

/** Reads clips through, one at a time, to learn how long they really are. Players in step join their loops by that. */
export class ExactLengths {
  private readonly lengths = new WeakMap<Probe['input'], { ms?: number; measuring?: Promise<void> }>();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly tools: Tools,
    private readonly closed: AbortSignal,
  ) {}

  of(probe: Probe, measured: () => void): number | undefined {
    const known = this.lengths.get(probe.input) ?? {};
    this.lengths.set(probe.input, known);
    known.measuring ??= this.inTurn(async () => {
      known.ms = 1000 * (await this.measure(probe).catch(() => probe.seconds));
    });
    if (known.ms === undefined) void known.measuring.then(() => this.closed.aborted || measured());
    return known.ms;
  }

  private async measure(probe: Probe): Promise<number> {
    return measureSeconds(await this.tools.ffprobe(), probe, this.closed);
  }
}
