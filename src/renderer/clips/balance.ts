import type { Controls } from '../../core/stage/layers';

const SIDES = ['left', 'right'] as const;

/** Gives each side its own volume. It is put in only when a script asks, since an element cannot be taken out again. */
export class Balance {
  private readonly context: AudioContext;
  private readonly paths: { from: (typeof SIDES)[number]; to: (typeof SIDES)[number]; node: GainNode }[];

  constructor(media: HTMLMediaElement, device: string) {
    const context = (this.context = new AudioContext({ sinkId: device } as AudioContextOptions));
    const [splitter, merger] = [context.createChannelSplitter(2), context.createChannelMerger(2)];
    context.createMediaElementSource(media).connect(splitter);
    merger.connect(context.destination);
    this.paths = SIDES.flatMap((from, input) =>
      SIDES.map((to, output) => {
        const node = context.createGain();
        splitter.connect(node, input).connect(merger, 0, output);
        return { from, to, node };
      }),
    );
  }

  set(balance: Controls['balance']): void {
    for (const { from, to, node } of this.paths)
      node.gain.value = from === (balance?.only ?? to) ? (balance?.[to] ?? 1) : 0;
  }

  close(): void {
    this.context.close().catch(() => undefined);
  }
}
