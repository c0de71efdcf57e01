import type { Log } from '../../core/events';
import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import type { OperatorView } from '../../core/stage/operator';
import { isSameStamp, stampCard, type CardStamp } from '../drives/card-stamp';
import { DiskVolume } from '../drives/disk-volume';
import type { Stick } from '../drives/stick';
import type { Banners } from '../player/banners';
import { plainCause } from '../system-errors';
import { KeptContent, nameOf } from './kept-content';
import { KeptStore, StickChanged, type Kept } from './kept-store';
import { areSameFiles, contentsOf, type Contents } from './stick-contents';

export interface KeeperOwner {
  log: Log;
  banners: Banners;
  /** Whether it has a control file, and that has something to play. */
  isWorthKeeping(stick: Stick): Promise<boolean>;
}

interface Visit {
  stick: Stick;
  wasThereAtStart: boolean;
  /** `passed` and `failed` play from the stick itself. */
  state: 'new' | 'passed' | 'failed' | 'kept';
  isConfirmed?: true;
  /** Of its top folder, as last seen and as last dealt with. */
  stamps: { last?: CardStamp; handled?: CardStamp; nextMs: number };
  leaving: AbortController;
}

const STAMP_MS = 1000;

/** Copies sticks into the player, and offers the copy to be played in their place. */
export class Keeper {
  private readonly content: KeptContent;
  private readonly visits = new Map<string, Visit>();
  private loaded: Promise<void> | undefined;
  private work: Promise<void> | undefined;

  constructor(
    dataDir: string,
    private readonly owner: KeeperOwner,
  ) {
    this.content = new KeptContent(new KeptStore(dataDir), owner.log);
  }

  get offers(): NonNullable<OperatorView['keeping']> {
    const { previous } = this.content;
    if (this.work) return { toKeep: null, toRestore: null };
    return { toKeep: this.unkept?.stick.name ?? null, toRestore: previous ? nameOf(previous) : null };
  }

  /** Of the sticks that are in, gives what may play. */
  async admit(sticks: Stick[]): Promise<Stick[]> {
    const isAtStart = !this.loaded;
    await (this.loaded ??= this.content.store.shelf
      .sweep()
      .catch(() => undefined)
      .then(() => this.content.load()));
    for (const [id, { leaving }] of this.visits)
      if (!sticks.some((stick) => stick.id === id) && this.visits.delete(id)) leaving.abort();
    for (const stick of sticks) {
      const visit = this.visits.get(stick.id) ?? {
        stick,
        wasThereAtStart: stick.wasThereAtStart ?? isAtStart,
        state: 'new',
        stamps: { nextMs: 0 },
        leaving: new AbortController(),
      };
      this.visits.set(stick.id, visit);
      if (!this.work && (await this.isDue(visit))) this.begin(() => this.attend(visit));
    }
    const passed = [...this.visits.values()].filter(({ state }) => state === 'passed' || state === 'failed');
    return [...passed.map(({ stick }) => stick), ...[this.content.stick].flatMap((copy) => copy ?? [])];
  }

  /** The operator wants the stick that plays from itself kept, whatever is on it. */
  confirm(): void {
    const visit = this.unkept;
    if (!visit || this.work) return;
    visit.isConfirmed = true;
    this.begin(() => this.attend(visit));
  }

  /** Changes the copy that plays for the one before it. */
  async restore(): Promise<void> {
    if (this.work) return;
    const restored = this.content.restore();
    this.begin(() => restored.catch(() => undefined));
    await restored;
  }

  async copyIsWrittenTo(): Promise<void> {
    const { current, store } = this.content;
    if (current) await store.markAsWriting(current);
  }

  async close(): Promise<void> {
    for (const { leaving } of this.visits.values()) leaving.abort();
    await this.work;
    await this.content.close();
  }

  private get unkept(): Visit | undefined {
    return [...this.visits.values()].findLast(({ state }) => state === 'passed' || state === 'failed');
  }

  private begin(step: () => Promise<void>): void {
    this.work = step().finally(() => (this.work = undefined));
  }

  private async isDue({ stick, state, stamps }: Visit): Promise<boolean> {
    if (state === 'failed' || performance.now() < stamps.nextMs) return false;
    const stamp = await stampCard(stick.root);
    const isSteady = !stamps.last || isSameStamp(stamp, stamps.last);
    [stamps.last, stamps.nextMs] = [stamp, performance.now() + STAMP_MS];
    if (!isSteady || isSameStamp(stamp, stamps.handled)) return false;
    stamps.handled = stamp;
    return true;
  }

  private async attend(visit: Visit): Promise<void> {
    const { stick, leaving } = visit;
    const { log, banners } = this.owner;
    const name = quote(stick.name);
    try {
      visit.state = (await this.keepIfWanted(visit)) ? 'kept' : 'passed';
    } catch (thrown) {
      if (thrown instanceof StickChanged) visit.stamps.handled = undefined;
      else visit.state = 'failed';
      if (thrown instanceof StickChanged) return;
      const cause = leaving.signal.aborted ? 'the copy was broken off' : plainCause(thrown);
      const message = `${name} was not kept: ${cause}. What was kept before is unharmed.`;
      log({ type: 'problem', ...problemAt(wholeFile('drives.keep'), warning('not-kept', message)) });
      banners.announce(message);
    }
  }

  /** Gives false if the stick is to play from itself. */
  private async keepIfWanted(visit: Visit): Promise<boolean> {
    const { stick, isConfirmed, wasThereAtStart } = visit;
    const { current, previous } = this.content;
    const isWanted = isConfirmed ?? (await this.owner.isWorthKeeping(stick));
    if (!isWanted && current?.manifest?.name !== stick.name) return false;
    const volume = new DiskVolume(stick.root);
    const contents = await contentsOf(volume);
    const isSameAs = (kept: Kept | undefined): boolean =>
      contents.files.length > 0 && areSameFiles(contents.files, kept?.manifest?.files ?? []);
    const tell = (what: string, isAloud = !wasThereAtStart): true => {
      const text = `${quote(stick.name)} ${what}`;
      this.owner.log({ type: 'status', text });
      if (isAloud) this.owner.banners.announce(text);
      return true;
    };
    if (isSameAs(current)) return tell('is kept already, and can be taken out.');
    if (!isWanted) return false;
    // A restart must not undo a restore, though the stick was left in.
    if (wasThereAtStart && !isConfirmed && isSameAs(previous))
      return tell('was kept before. Plug it in anew to go back to it.');
    await this.copy(visit, volume, contents);
    return tell('is kept in the player, and can be taken out.', true);
  }

  private async copy({ stick, leaving }: Visit, volume: DiskVolume, contents: Contents): Promise<void> {
    const { banners, log } = this.owner;
    const text = `Copying ${quote(stick.name)} into the player. Leave it in.`;
    const toDo = 2 * contents.files.reduce((sum, { bytes }) => sum + bytes, 0);
    let done = 0;
    log({ type: 'status', text });
    banners.showProgress(text, 0);
    await this.content.store.keep(stick.name, volume, contents, (bytes) => {
      leaving.signal.throwIfAborted();
      banners.showProgress(text, (done += bytes) / toDo);
    });
    await this.content.load(true);
  }
}
