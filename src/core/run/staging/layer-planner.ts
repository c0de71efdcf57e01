import { nameIn } from '../../card/card-files';
import { COVER, kindByName, withoutExtension, withoutLanguage } from '../../card/names';
import { checkFile, placeOf } from '../../check/check-card';
import type { Card } from '../../load/card';
import { hasMovingPicture, isClip, isSoundOnly } from '../../media-kinds';
import { problemAt, quote, type Place } from '../../problem';
import type { Content, Cue, CueReport, Effect } from '../../show/program';
import { counterLines, registryLines } from '../../show/registry';
import type { Item, ItemReport } from '../../stage/messages';
import type { Host } from '../host/host';
import { CueSheet, type PlannedCue } from './cue-sheet';
import type { HeldBlanks } from './held-blanks';
import { itemFor } from './items';
import { fileOf, type Preloader } from './preloader';

export interface PlannerOwner {
  readonly card: Card;
  readonly host: Host;
  readonly preloader: Preloader;
  readonly blanks: HeldBlanks;
  report(report: CueReport): void;
  pictureIsUp(): void;
  /** What is named there will not play. */
  lacks(place: Place): void;
}

/** Turns the cues of one layer into plans for the stage, and the stage's reports into reports on cues. */
export class LayerPlanner {
  /** Resolves when the cue that is being looked up is known. */
  lookingUp: Promise<void> | undefined;
  /** The last item with a picture to have started, until another such is called for. */
  picture: { cue: number; item: number; file: string } | undefined;
  private readonly sheet = new CueSheet();
  /** The stage may tell of this one's start just after an input has replaced it. */
  private previous: PlannedCue | undefined;
  private isStopped = false;

  constructor(
    private readonly number: number,
    private readonly owner: PlannerOwner,
  ) {}

  play({ cue, forecast, sequel }: Extract<Effect, { type: 'play' }>): void {
    this.previous = this.sheet.current;
    this.sheet.moveTo([cue, ...forecast], sequel);
    const { current } = this.sheet;
    const { preloader, host } = this.owner;
    if (cue.id !== this.picture?.cue && !isSoundOnly({ kind: kindByName(fileOf(cue.content)) }))
      this.picture = undefined;
    // What was preloaded is not looked up again, so that nothing stands between a touch and its picture.
    const preloaded = preloader.find(cue.content);
    if (current && current.item === undefined && preloaded)
      current.item = itemFor(host.nextItemId(), cue, preloaded, host.defaultCanvas);
    this.publish();
  }

  halt(): void {
    this.sheet.moveTo([], 'next');
    this.owner.host.tellStage({ type: 'plan', layer: this.number, items: [], settled: true });
  }

  stop(): void {
    this.isStopped = true;
  }

  cueOf(item: number): number | undefined {
    return this.sheet.withItem(item)?.cue.id;
  }

  fromStage(report: ItemReport): void {
    const { card, host } = this.owner;
    const isLateStart =
      report.type === 'started' &&
      this.previous !== this.sheet.current &&
      this.previous?.item?.id === report.item;
    const planned = isLateStart ? this.previous : this.sheet.withItem(report.item);
    if (!planned?.item) return;
    const { id, announce } = planned.cue;
    const file = fileOf(planned.cue.content);
    if (report.type === 'failed') {
      this.failed(planned, report);
      return;
    }
    if (report.type === 'ended' && !planned.wasTakenUp) card.media.playedThrough(file);
    if (report.type === 'started') {
      if (announce && !planned.started && file) host.log({ type: 'play', file: withoutLanguage(file) });
      planned.started = true;
      if (!isSoundOnly(planned.item)) this.owner.pictureIsUp();
      if (!isSoundOnly(planned.item) && !isLateStart) this.picture = { cue: id, item: report.item, file };
      if (!isClip(planned.item)) return;
    }
    const { item } = planned;
    const isHeard = isClip(item) && item.gain > 0 && !(hasMovingPicture(item) && item.media.isSilent);
    this.owner.report({
      type: report.type,
      cue: id,
      isHeard,
      film: hasMovingPicture(item)
        ? {
            durationMs: item.media.durationMs,
            hasSubtitles: item.subtitles.length > 0 || item.media.hasSubtitles === true,
          }
        : undefined,
      durationMs: isClip(item) ? item.media.durationMs : undefined,
      runMs: item.kind === 'still' ? item.media.runMs : undefined,
    });
  }

  private failed(planned: PlannedCue, failure: Extract<ItemReport, { type: 'failed' }>): void {
    const { card, host, preloader } = this.owner;
    const file = fileOf(planned.cue.content);
    const verdict = file ? card.media.reportFailure(file, failure) : undefined;
    preloader.forget(file);
    if (verdict && 'finding' in verdict)
      host.log({ type: 'problem', ...problemAt(placeOf(card, file), verdict.finding) });
    else if (verdict)
      host.log({
        type: 'status',
        text: `${quote(withoutLanguage(file))} was interrupted (${verdict.why}), and is tried again.`,
      });
    if (verdict?.goesOn && planned === this.sheet.current)
      this.sheet.takeUp(failure.ms, () => host.nextItemId());
    else planned.item = null;
    this.publish();
  }

  /** Tells the stage what is known, and looks up the next cue that is not. */
  private publish(): void {
    const { current } = this.sheet;
    const { card, host } = this.owner;
    if (this.isStopped || !current) return;
    if (current.item && !current.started && !current.cue.follows && !isSoundOnly(current.item))
      this.owner.blanks.release();
    if (current.item) host.tellStage({ type: 'plan', layer: this.number, ...this.sheet.plan() });
    else if (current.item === null) {
      const file = fileOf(current.cue.content);
      if (!isSoundOnly({ kind: kindByName(file) })) this.owner.lacks(placeOf(card, file));
      this.owner.report({ type: 'failed', cue: current.cue.id });
    }

    const planned = this.sheet.firstUnknown;
    if (!planned || this.lookingUp) return;
    this.lookingUp = this.lookUp(planned.cue).then((item) => {
      this.sheet.found(planned, item);
      this.lookingUp = undefined;
      this.publish();
    });
  }

  private async lookUp(cue: Cue): Promise<Item | null> {
    const { content } = cue;
    const { card, host } = this.owner;
    const id = host.nextItemId();
    if ('coverOf' in content) return this.lookUpBackdrop(id, cue, content);
    if ('isPlain' in content) return itemFor(id, cue, { lines: [], form: 'plain' }, host.defaultCanvas);
    if ('registrySection' in content) {
      const lines = (content.isChart ? counterLines : registryLines)(host.registry, content.registrySection);
      return itemFor(id, cue, { lines, ...(content.isChart && { form: 'counters' }) }, host.defaultCanvas);
    }
    const checked = await checkFile(card, content.file);
    if (!this.isStopped) for (const problem of checked.problems) host.log({ type: 'problem', ...problem });
    return itemFor(id, cue, checked, host.defaultCanvas);
  }

  private async lookUpBackdrop(
    id: number,
    cue: Cue,
    { coverOf, otherwise }: Extract<Content, { coverOf: string }>,
  ): Promise<Item | null> {
    const { card, host } = this.owner;
    for (const file of [coverOf + COVER, ...(otherwise ? [otherwise] : [])]) {
      const { media } = await card.media.inspect(file);
      if (media?.kind === 'still')
        return itemFor(id, cue, { media, subtitles: [], problems: [] }, host.defaultCanvas);
    }
    const title = withoutExtension(nameIn(coverOf));
    return {
      id,
      follows: false,
      canvas: 'screen',
      kind: 'text',
      lines: [title],
      transition: 0,
      form: 'title',
    };
  }
}
