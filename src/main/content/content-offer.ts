import { existsSync } from 'node:fs';
import type { Clock } from '../../core/clock';
import { isDue } from '../../core/content/revision';
import type { Stick } from '../drives/stick';
import type { ContentStore, StoredRevision } from './content-store';

const stickOf = ({ root, manifest: { name, revision } }: StoredRevision): Stick => ({
  id: root,
  name: `${name}, revision ${revision}`,
  root,
  revision,
});

/** Decides which of the stored revisions plays: the newest whose time has come, once no visitor is at the screen. */
export class ContentOffer {
  /** Newest first. */
  stored: StoredRevision[] = [];
  current: StoredRevision | undefined;
  /** It plays on if the current one has nothing that this player can play. */
  private previous: StoredRevision | undefined;
  private waitingSinceMs: number | undefined;

  constructor(
    private readonly store: ContentStore,
    private readonly clock: Clock,
    private readonly isInUse: (waitingSinceMs: number) => boolean,
  ) {}

  get sticks(): Stick[] {
    return [this.current, this.previous].flatMap((one) => (one ? stickOf(one) : []));
  }

  /** The newest, if it is not playing yet. */
  get waiting(): StoredRevision | undefined {
    return this.stored[0] === this.current ? undefined : this.stored[0];
  }

  /** Someone has emptied the data folder. */
  get isLost(): boolean {
    return this.stored.some(({ root }) => !existsSync(root));
  }

  async load(): Promise<void> {
    this.stored = await this.store.list();
    [this.current, this.previous] = this.stored.filter(({ hasStarted }) => hasStarted);
    this.advance();
  }

  /** Gives whether another is now the current one. */
  advance(): boolean {
    const { clock, current } = this;
    const due = this.stored.find((one) => one === current || isDue(one.manifest, clock.wallTime()));
    if (!due || due === current) return false;
    if (current && this.isInUse((this.waitingSinceMs ??= clock.now()))) return false;
    [this.current, this.previous, this.waitingSinceMs] = [due, current, undefined];
    void this.store.mark(due, 'started');
    return true;
  }

  /** Removes those that will not play again. With `needsRoom`, the previous one goes too. */
  async tidy(needsRoom = false): Promise<void> {
    if (needsRoom) this.previous = undefined;
    const { current, previous } = this;
    this.stored = this.stored.filter((one) => one === previous || one.number >= (current?.number ?? 0));
    await this.store.folders.keepOnly(...this.stored.map(({ number }) => number));
  }
}
