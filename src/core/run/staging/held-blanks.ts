import type { Cancel } from '../../clock';
import type { Host } from '../host/host';

const PATIENCE_MS = 1000;

/**
 * A script that clears a picture often plays another in its next line. Looking that one up can take longer than the
 * stage waits, so the stage is told of the two together.
 */
export class HeldBlanks {
  private readonly layers = new Set<number>();
  private cancel: Cancel | undefined;

  constructor(private readonly host: Pick<Host, 'clock' | 'tellStage'>) {}

  hold(layer: number): void {
    this.layers.add(layer);
    this.cancel ??= this.host.clock.after(PATIENCE_MS, () => this.release());
  }

  release(): void {
    this.cancel?.();
    this.cancel = undefined;
    for (const layer of this.layers) this.host.tellStage({ type: 'blank', layer });
    this.layers.clear();
  }
}
