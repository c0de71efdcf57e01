import pLimit from 'p-limit';
import { BARE_FOLDER } from '../../core/card/names';
import { checkCard } from '../../core/check/check-card';
import { minuteAt } from '../../core/hours/calendar';
import type { Card } from '../../core/load/card';
import { error, problemAt, quote, WHOLE_CARD } from '../../core/problem';
import type { CardAction, CardView } from '../../core/studio/messages';
import { isBrokenAfter } from '../../core/studio/reloading';
import { STARTERS } from '../../core/studio/starters';
import { showsOf, viewsOf } from '../../core/studio/views';
import type { DiskVolume } from '../drives/disk-volume';
import type { MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import { filesToPrepare } from '../media/open-card';
import { loadingOnThread } from '../scripts/script-thread';
import { preferencesOf } from '../settings/settings-table';
import { plainCause } from '../system/system-errors';
import { CardEditor } from './card-editor';
import { readCard } from './card-reader';
import type { Preview } from './preview';

/** Keeps the preview and the page up with the card on the disk, and makes the page's changes to that. */
export class StudioCard {
  view: CardView;
  private readonly editor: CardEditor;
  private readonly lengths = new Map<string, number>();
  private good: Card | undefined;
  private latest: Card | undefined;
  private readonly inTurn = pLimit(1);

  constructor(
    name: string,
    private readonly volume: DiskVolume,
    private readonly library: MediaLibrary,
    private readonly engine: MediaEngine,
    private readonly preview: Preview,
    private readonly changed: () => void,
  ) {
    this.editor = new CardEditor(volume);
    this.view = {
      ...{ name, mediaVersion: 0, screens: [], shows: [], problems: [], sources: [] },
      ...{ isChecking: true, isStale: false, undoes: null },
    };
  }

  reload(hasNewMedia = false): Promise<void> {
    return this.inTurn(() => this.load(hasNewMedia));
  }

  /** Gives why it is refused, if it is. */
  act(action: CardAction): Promise<string | null> {
    return this.inTurn(async () => {
      const starter =
        action.do === 'start-from-folder' && (await STARTERS[action.kind](this.bareFiles(), this.library));
      const file = starter ? starter.file : action.do === 'save' ? action.file : (this.editor.undoes ?? '');
      try {
        if (action.do === 'save') await this.save(action);
        else if (!starter) await this.editor.undo();
        else if (this.bareFiles().length) await this.editor.create(starter);
        else throw new Error('this is not a folder of nothing but media');
      } catch (thrown) {
        return `${quote(file)} was not changed: ${plainCause(thrown)}.`;
      }
      await this.load(false);
      return null;
    });
  }

  private bareFiles(): string[] {
    const { latest } = this;
    return latest?.plays === BARE_FOLDER ? [...(latest.show?.uses.keys() ?? [])] : [];
  }

  private async save({ file, stamp, cells }: Extract<CardAction, { do: 'save' }>): Promise<void> {
    const isTable = this.good && showsOf(this.good).get(file)?.kind === 'table';
    if (!isTable) throw new Error('it is not a table of this card');
    await this.editor.setCells(file, stamp, cells);
  }

  private async load(hasNewMedia: boolean): Promise<void> {
    const settings = this.engine.settings();
    if (hasNewMedia) this.library.forgetFailures();
    const { card, sources } = await readCard(this.volume, this.library, loadingOnThread(settings));
    const isStale = this.good !== undefined && isBrokenAfter(this.good, card);
    const good = isStale && this.good ? this.good : card;
    [this.latest, this.good] = [card, good];
    if (!isStale) this.preview.play(card);
    this.show({
      shows: await viewsOf(good, preferencesOf(settings), this.lengths),
      mediaVersion: this.view.mediaVersion + Number(hasNewMedia),
      ...{ problems: card.problems, sources, isStale, isChecking: true, undoes: this.editor.undoes },
    });
    this.check(card).catch((thrown: unknown) => {
      const finding = error(
        'unreadable-card',
        `it could not be checked: ${plainCause(thrown)}. Save a file of it to try again.`,
      );
      if (card === this.latest)
        this.show({ problems: [...card.problems, problemAt(WHOLE_CARD, finding)], isChecking: false });
    });
  }

  private async check(card: Card): Promise<void> {
    const settings = this.engine.settings();
    const wishes = preferencesOf(settings);
    const { problems } = await checkCard(card, minuteAt(Date.now() + settings['clock.offsetMs']), wishes);
    for (const file of card.show?.uses.keys() ?? []) {
      const { media } = await this.library.inspect(file);
      if (media && 'durationMs' in media && Number.isFinite(media.durationMs))
        this.lengths.set(file, media.durationMs);
    }
    const shows = await viewsOf(this.good ?? card, wishes, this.lengths);
    if (card !== this.latest) return;
    this.show({ problems, shows, isChecking: false });
    for (const file of filesToPrepare(card)) {
      if (card !== this.good || this.library.closed.aborted) return;
      if ((await this.library.prepare(file)) === 'ready') this.preview.filePrepared(file);
    }
  }

  private show(change: Partial<CardView>): void {
    this.view = { ...this.view, ...change };
    this.changed();
  }
}
