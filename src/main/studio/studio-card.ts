import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { checkCard } from '../../core/check/check-card';
import { minuteAt } from '../../core/hours/calendar';
import type { Card } from '../../core/load/card';
import { error, problemAt, WHOLE_CARD } from '../../core/problem';
import { editableOf } from '../../core/studio/editable';
import type { CardView } from '../../core/studio/messages';
import { isBrokenAfter } from '../../core/studio/reloading';
import { viewsOf } from '../../core/studio/views';
import type { DiskVolume } from '../drives/disk-volume';
import type { MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import { filesToPrepare } from '../media/open-card';
import { loadingOnThread } from '../scripts/script-thread';
import { preferencesOf } from '../settings/settings-table';
import { sha256 } from '../store/file-tree';
import { plainCause } from '../system/system-errors';
import { CardEditor } from './card-editor';
import { readCard } from './card-reader';
import { MediaSurvey } from './media-survey';
import type { Preview } from './preview';

/** The page shows an edit before the whole card is looked at again. */
const CHECK_AFTER_MS = 250;

/** Keeps the preview and the page up with the card on the disk. */
export class StudioCard {
  view: CardView;
  readonly media: MediaSurvey;
  private readonly editor: CardEditor;
  private readonly lengths = new Map<string, number>();
  private good: Card | undefined;
  private latest: Card | undefined;
  private readonly inTurn = pLimit(1);

  constructor(
    name: string,
    readonly volume: DiskVolume,
    private readonly library: MediaLibrary,
    private readonly engine: MediaEngine,
    private readonly preview: Preview,
    private readonly changed: () => void,
  ) {
    this.editor = new CardEditor(volume);
    this.media = new MediaSurvey(volume, changed);
    this.view = {
      ...{ name, mediaVersion: 0, screens: [], shows: [], problems: [], sources: [] },
      ...{
        playlists: [],
        hours: null,
        buttons: {},
        isChecking: true,
        isStale: false,
        undoes: null,
        redoes: null,
      },
    };
  }

  /** `paths` are the real ones of the files that have changed. */
  reload(paths?: string[]): Promise<void> {
    return this.inTurn(async () => {
      const sources = await Promise.all((paths ?? []).map((path) => this.sourceAt(path)));
      const hasNewMedia = sources.includes(undefined);
      if (hasNewMedia) this.media.forget();
      // The studio's own changes have been loaded already.
      if (!paths || sources.some((one) => one !== 'same')) await this.load(hasNewMedia);
    });
  }

  /** Lets `work` change the card, while nothing else reads or writes it. */
  change<Result>(
    work: (editor: CardEditor, card: Card) => Promise<Result>,
    isLoadedAtOnce = true,
  ): Promise<Result> {
    return this.inTurn(() =>
      work(this.editor, this.latest as Card).finally(() =>
        isLoadedAtOnce ? this.load(false) : this.show(this.editor.labels),
      ),
    );
  }

  close(): Promise<void> {
    return this.inTurn(() => this.editor.close());
  }

  /** Undefined if it is no control file. */
  private async sourceAt(path: string): Promise<'same' | 'changed' | undefined> {
    for (const { file, stamp } of this.view.sources) {
      if ((await this.volume.locate(file).catch(() => '')) !== path) continue;
      return (await this.volume.read(file).then(sha256, () => '')) === stamp ? 'same' : 'changed';
    }
    return undefined;
  }

  private async load(hasNewMedia: boolean): Promise<void> {
    const settings = this.engine.settings();
    const wishes = preferencesOf(settings);
    if (hasNewMedia) this.library.forgetFailures();
    const { card, sources } = await readCard(this.volume, this.library, loadingOnThread(settings));
    const isStale = this.good !== undefined && isBrokenAfter(this.good, card);
    const good = isStale && this.good ? this.good : card;
    const [shows, editable] = [
      await viewsOf(good, wishes, this.lengths),
      await editableOf(card, sources, wishes.defaultCanvas, sha256),
    ];
    [this.latest, this.good] = [card, good];
    if (!isStale) this.preview.play(card);
    this.show({
      ...{
        shows,
        sources,
        isStale,
        problems: card.problems,
        isChecking: true,
        ...editable,
        ...this.editor.labels,
      },
      mediaVersion: this.view.mediaVersion + Number(hasNewMedia),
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
    const { library, media } = this;
    const isOver = (): boolean => card !== this.latest || library.closed.aborted;
    await sleep(CHECK_AFTER_MS);
    if (isOver()) return;
    await media.take(
      card,
      this.view.sources.map(({ file }) => file),
      library.closed,
    );
    if (isOver()) return;
    const settings = this.engine.settings();
    const wishes = preferencesOf(settings);
    const { problems } = await checkCard(card, minuteAt(Date.now() + settings['clock.offsetMs']), wishes);
    for (const { file, ms } of media.files) if (ms !== null) this.lengths.set(file, ms);
    const shows = await viewsOf(this.good ?? card, wishes, this.lengths);
    if (isOver()) return;
    this.show({ problems, shows, isChecking: false });
    for (const file of filesToPrepare(card)) {
      if (card !== this.good || library.closed.aborted) return;
      if ((await library.prepare(file)) === 'ready') this.preview.filePrepared(file);
    }
  }

  private show(change: Partial<CardView>): void {
    this.view = { ...this.view, ...change };
    this.changed();
  }
}
