import { existsSync } from 'node:fs';
import { bytesOf } from '../../core/content/revision';
import type { Log } from '../../core/events';
import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import type { OperatorView } from '../../core/stage/operator';
import type { ArrivalOrder } from '../drives/arrival-order';
import { CardChanges } from '../drives/card-changes';
import type { NamedPaths } from '../drives/card-stamp';
import { DiskVolume } from '../drives/disk-volume';
import type { Stick } from '../drives/stick';
import type { StickSubscriber } from '../drives/stick-watcher';
import { plainCause } from '../system/system-errors';
import { KeptContent, nameOf } from './kept-content';
import { KeptStore, StickChanged, type Kept } from './kept-store';
import { areSameFiles, contentsOf, type StickContents } from './stick-contents';

/** How the keeper tells whoever stands at the screen. */
export interface KeeperBanners {
  announce(text: string): void;
  /** `share` runs from 0 to 1. */
  showProgress(text: string, share: number): void;
}

export interface KeeperOwner {
  log: Log;
  banners: KeeperBanners;
  arrivals: Pick<ArrivalOrder, 'rankOf' | 'newestFirst' | 'placeCopy'>;
  /** Whether sticks are to be kept. It is asked at the start, and at each restart. */
  isOn(): boolean;
  /** Whether it has a control file, and that has something to play. */
  isWorthKeeping(stick: Stick): Promise<boolean>;
}

interface Visit {
  stick: Stick;
  wasThereAtStart: boolean;
  /** `passed` and `failed` play from the stick itself. */
  state: 'new' | 'passed' | 'failed' | 'kept';
  isConfirmed?: true;
  changes: CardChanges;
  leaving: AbortController;
}

const STAMP_MS = 1000;

const belowTop = ({ folders, files }: StickContents): NamedPaths =>
  new Map(
    [...folders.map((folder) => `${folder}/`), ...files.map(({ path }) => path)]
      .filter((path) => path.includes('/'))
      .map((path) => [path, true]),
  );

/** Copies sticks into the player, and offers the copy to be played in their place. */
export class Keeper implements StickSubscriber {
  private readonly content: KeptContent;
  private readonly visits = new Map<string, Visit>();
  private isOn: boolean;
  private loaded: Promise<void> | undefined;
  private work: Promise<void> | undefined;

  constructor(
    dataDir: string,
    private readonly owner: KeeperOwner,
  ) {
    this.content = new KeptContent(new KeptStore(dataDir), owner.log);
    this.isOn = owner.isOn();
  }

  get offers(): NonNullable<OperatorView['keeping']> {
    const {
      isOn: isInUse,
      content: { previous },
    } = this;
    if (this.work || !isInUse) return { isInUse, toKeep: null, toRestore: null };
    return {
      isInUse,
      toKeep: this.unkept?.stick.name ?? null,
      toRestore: previous ? nameOf(previous) : null,
    };
  }

  /** Whether the copy plays for a stick that is still in. */
  get standsForStick(): boolean {
    return [...this.visits.values()].some(({ state }) => state === 'kept');
  }

  async onSticks(sticks: Stick[]): Promise<void> {
    if (!this.isOn) return;
    const isAtStart = !this.loaded;
    await (this.loaded ??= this.content.store.folders
      .sweep()
      .catch(() => undefined)
      .then(() => this.content.load()));
    for (const [id, { leaving }] of this.visits)
      if (!sticks.some((stick) => stick.id === id) && this.visits.delete(id)) leaving.abort();
    if (!this.work) await this.noticeLoss();
    for (const stick of this.owner.arrivals.newestFirst(sticks)) {
      const visit = this.visits.get(stick.id) ?? {
        stick,
        wasThereAtStart: stick.wasThereAtStart ?? isAtStart,
        state: 'new',
        changes: new CardChanges(stick.root),
        leaving: new AbortController(),
      };
      this.visits.set(stick.id, visit);
      if (!this.work && (await this.isDue(visit))) this.begin(() => this.consider(visit));
    }
  }

  /** Of the sticks that are in, gives those that play from themselves, and then the copy. */
  playable(sticks: Stick[]): Stick[] {
    if (!this.isOn) return sticks;
    return [...this.passed, ...[this.content.stick].flatMap((copy) => copy ?? [])];
  }

  /** The operator wants the stick that plays from itself kept, whatever is on it. */
  confirm(): void {
    const visit = this.unkept;
    if (!visit || this.work) return;
    visit.isConfirmed = true;
    this.begin(() => this.consider(visit));
  }

  /** Changes the copy that plays for the one before it. */
  async restore(): Promise<void> {
    if (this.work || !this.isOn) return;
    const restored = this.content.restore().then(() => this.owner.arrivals.placeCopy());
    this.begin(() => restored.catch(() => undefined));
    await restored;
  }

  async copyIsWrittenTo(): Promise<void> {
    const { current, store } = this.content;
    if (current) await store.markAsWriting(current);
  }

  async restart(): Promise<void> {
    await this.close();
    this.visits.clear();
    [this.isOn, this.loaded] = [this.owner.isOn(), undefined];
  }

  async close(): Promise<void> {
    for (const { leaving } of this.visits.values()) leaving.abort();
    await this.work;
    await this.content.close();
  }

  /** The sticks that play from themselves. */
  private get passed(): Stick[] {
    return [...this.visits.values()].flatMap(({ state, stick }) =>
      state === 'passed' || state === 'failed' ? stick : [],
    );
  }

  private get unkept(): Visit | undefined {
    const [newest] = this.owner.arrivals.newestFirst(this.passed);
    return this.visits.get(newest?.id ?? '');
  }

  private begin(step: () => Promise<void>): void {
    this.work = step().finally(() => (this.work = undefined));
  }

  /** Someone has emptied the data folder. A stick that is still in is copied again. */
  private async noticeLoss(): Promise<void> {
    const { current, store } = this.content;
    if (!current || existsSync(store.folders.path(current.number))) return;
    this.visits.clear();
    await this.content.load();
  }

  private async isDue({ state, changes }: Visit): Promise<boolean> {
    const isDue = state !== 'failed' && (await changes.look(STAMP_MS, changes.isUnseen));
    if (isDue) changes.markHandled();
    return isDue;
  }

  private async consider(visit: Visit): Promise<void> {
    const { stick, leaving } = visit;
    const { log, banners } = this.owner;
    const name = quote(stick.name);
    try {
      visit.state = (await this.keepIfWanted(visit)) ? 'kept' : 'passed';
    } catch (thrown) {
      if (thrown instanceof StickChanged) {
        visit.changes.markUnhandled();
        banners.announce(`${name} changed while it was copied. It is copied again once it is still.`);
        return;
      }
      visit.state = 'failed';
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
    const { arrivals } = this.owner;
    const isWanted = isConfirmed ?? (await this.owner.isWorthKeeping(stick));
    if (!isWanted && current?.manifest?.name !== stick.name) return false;
    const volume = new DiskVolume(stick.root);
    const contents = await contentsOf(volume);
    await visit.changes.follow(belowTop(contents));
    visit.changes.markHandled();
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
    const isNewerAndKept = (other: Visit): boolean =>
      other.state === 'kept' && arrivals.rankOf(other.stick) > arrivals.rankOf(stick);
    if (!isConfirmed && [...this.visits.values()].some(isNewerAndKept)) return false;
    await this.copy(visit, volume, contents);
    arrivals.placeCopy(isConfirmed ? undefined : stick);
    return tell('is kept in the player, and can be taken out.', true);
  }

  private async copy({ stick, leaving }: Visit, volume: DiskVolume, contents: StickContents): Promise<void> {
    const { banners, log } = this.owner;
    const text = `Copying ${quote(stick.name)} into the player. Leave it in.`;
    const toDo = 2 * bytesOf(contents.files);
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
