import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Log } from '../../core/events';
import { causeOf, problemAt, quote, warning, wholeFile } from '../../core/problem';
import type { Stick } from '../drives/stick';
import type { StickSubscriber } from '../drives/stick-watcher';
import { ChangeTracker } from '../system/change-tracker';
import { AppSlots, NothingNew, RAISE_VERSION, type PassedOver } from './app-slots';
import { isUpdateFile } from './update-file';

/** How this player was started. */
export interface UpdaterStart {
  dataDir: string;
  /** The update that is running, if it is not the installed app. */
  slot?: { number: number } | undefined;
  passedOver: PassedOver[];
  safeMode?: string | undefined;
}

export interface UpdaterOwner {
  key(): string;
  log: Log;
  /** For whoever stands at the screen. */
  announce(text: string): void;
  restart(): void;
}

export const refusalOf = (name: string, thrown: unknown): string =>
  `${quote(name)} is refused: ${causeOf(thrown)}${thrown instanceof NothingNew ? `. ${RAISE_VERSION}` : ''}.`;

const LOOK_EVERY_MS = 1000;
/** Lets the answer reach whoever asked, and the announcement be read. */
const RESTART_AFTER_MS = 1000;

/** Installs updates into a running player, one at a time, and then has it started again. */
export class Updater implements StickSubscriber {
  private readonly slots: AppSlots;
  /** By stick and name. */
  private seen = new Map<string, ChangeTracker<string>>();
  private readonly inTurn = pLimit(1);
  private nextLookMs = Infinity;

  constructor(
    private readonly start: UpdaterStart,
    private readonly owner: UpdaterOwner,
  ) {
    this.slots = new AppSlots(start.dataDir);
  }

  /** This app shows pictures, so those that were passed over for it were at fault, and not the machine. */
  playerIsUp(): void {
    const { passedOver, safeMode } = this.start;
    for (const one of safeMode ? [] : passedOver)
      this.inTurn(() => this.slots.putAside(one)).catch(() => undefined);
    this.nextLookMs = 0;
  }

  /** Gives what to tell. Throws `Refused`. */
  async install(path: string): Promise<string> {
    const { owner } = this;
    const version = await this.inTurn(() => this.slots.install(path, owner.key(), this.start.slot?.number));
    const text = `Vitrine ${version} is installed, and starts now.`;
    owner.log({ type: 'status', text });
    owner.announce(text);
    setTimeout(() => owner.restart(), RESTART_AFTER_MS);
    return text;
  }

  /** Tries each update in the top folder of these, once it has stopped growing. */
  async onSticks(sticks: Stick[]): Promise<void> {
    if (performance.now() < this.nextLookMs) return;
    const before = this.seen;
    this.seen = new Map();
    for (const { id, root } of sticks) {
      const names = await readdir(root).catch(() => []);
      for (const name of names.filter(isUpdateFile)) {
        const found = await stat(join(root, name)).catch(() => undefined);
        const stamp = `${found?.size ?? ''} ${found?.mtimeMs ?? ''} ${this.owner.key()}`;
        const tracker = before.get(`${id} ${name}`) ?? new ChangeTracker<string>();
        this.seen.set(`${id} ${name}`, tracker);
        if (!tracker.hasSettled(stamp)) continue;
        tracker.markHandled();
        await this.install(join(root, name)).catch((thrown: unknown) => this.refused(name, thrown));
      }
    }
    this.nextLookMs = performance.now() + LOOK_EVERY_MS;
  }

  private refused(name: string, thrown: unknown): void {
    const { owner } = this;
    // A stick is often left in.
    if (thrown instanceof NothingNew)
      owner.log({ type: 'status', text: `${quote(name)}: ${thrown.message}.` });
    else {
      const finding = warning('update-refused', `this update is refused: ${causeOf(thrown)}.`);
      owner.log({ type: 'problem', ...problemAt(wholeFile(name), finding) });
      if (owner.key()) owner.announce(refusalOf(name, thrown));
    }
  }
}
