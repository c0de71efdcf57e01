import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../core/events';
import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import type { Stick } from '../drives/stick';
import type { Kept, KeptStore } from './kept-store';

/** Reading a copy through must not cost the picture a frame. */
const CHECK_BYTES_A_MS = 20_000;

export const nameOf = ({ manifest }: Kept): string => manifest?.name ?? 'a stick';

/** Knows which kept copy is to play: the newest, unless it is damaged and the one before it is not. */
export class KeptContent {
  current: Kept | undefined;
  previous: Kept | undefined;
  private checking = new AbortController();
  private checked: Promise<void> = Promise.resolve();

  constructor(
    readonly store: KeptStore,
    private readonly log: Log,
  ) {}

  get stick(): Stick | undefined {
    const { current } = this;
    return (
      current && {
        id: current.root,
        name: `the copy of ${nameOf(current)}`,
        root: current.root,
        isCopy: true,
      }
    );
  }

  /** Sizes are checked now. Unless it was `justVerified`, its bytes are checked while it plays. */
  async load(justVerified = false): Promise<void> {
    await this.close();
    const { signal } = (this.checking = new AbortController());
    const [current, previous] = await this.store.list();
    const damage = current && (await this.store.damageTo(current, { sizesOnly: true }));
    if (current && damage) return this.repair(current, previous, damage);
    [this.current, this.previous] = [current, previous];
    if (!current || justVerified) return;
    const pace = (bytes: number): Promise<void> => sleep(bytes / CHECK_BYTES_A_MS, undefined, { signal });
    this.checked = this.store.damageTo(current, { pace }).then(async (found) => {
      if (found && !signal.aborted) await this.repair(current, previous, found);
    });
  }

  async restore(): Promise<void> {
    await this.close();
    if (this.previous) await this.store.folders.bringBack(this.previous.number);
    await this.load();
  }

  async close(): Promise<void> {
    this.checking.abort();
    await this.checked;
  }

  private async repair(damaged: Kept, previous: Kept | undefined, damage: string): Promise<void> {
    const good =
      previous && !(await this.store.damageTo(previous, { sizesOnly: true })) ? previous : undefined;
    const outcome = good
      ? `It is put aside, and the copy of ${quote(nameOf(good))} plays.`
      : 'It plays as far as it can.';
    const message = `the copy of ${quote(nameOf(damaged))} is damaged: ${damage}. ${outcome} Plug the stick in again.`;
    this.log({ type: 'problem', ...problemAt(wholeFile('kept content'), warning('damaged-copy', message)) });
    // With no list of files, it is no longer taken for the same as its stick.
    [this.current, this.previous] = [
      good ?? { ...damaged, manifest: damaged.manifest && { ...damaged.manifest, files: [] } },
      undefined,
    ];
    if (good) await this.store.folders.putAside(damaged.number, 'damaged', 1).catch(() => undefined);
  }
}
