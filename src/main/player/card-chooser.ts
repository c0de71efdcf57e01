import { existsSync } from 'node:fs';
import { compareNames } from '../../core/card/names';
import { checkCard, hasMedia, nothingPlayable } from '../../core/check/check-card';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { describePlace, quote, WHOLE_CARD, type Problem } from '../../core/problem';
import type { IdleNotice } from '../../core/stage/messages';
import { isSameStamp, stampCard, type CardStamp } from '../drives/card-stamp';
import type { Stick, StickSource } from '../drives/stick';
import type { OpenCard } from '../media/open-card';
import { ChangeTracker } from '../system/change-tracker';
import { isUpdateFile } from '../updates/update-file';

export interface ChooserOwner {
  log: Log;
  invitation: StickSource['invitation'];
  /** If there is one, it is shown, and nothing is played. */
  refusal?: IdleNotice | undefined;
  open(root: string): Promise<OpenCard>;
  allowWriting(stick: Stick): Promise<void>;
  play(card: OpenCard, log: Log, stick: Stick): void;
  /** Whether a script has changed this file of the card that is playing. */
  hasWritten(file: string): boolean;
  idle(notice: IdleNotice, hasStick: boolean): void;
}

interface Candidate {
  stick: Stick;
  /** What it held when it was last loaded counts as handled. */
  changes: ChangeTracker<CardStamp>;
  /** The files that its card writes. */
  exports?: ReadonlySet<string>;
  nextStampMs: number;
  /** Why it has nothing to play, if that is a fault, and when to look again. */
  unplayable?: { why?: Problem; retryMs: number };
}

const STAMP_MS = 500;
/** A stick may have been unreadable only for the moment. */
const RETRY_UNPLAYABLE_MS = 30_000;

async function bringsOnlyAnUpdate({ plays, problems, files }: OpenCard): Promise<boolean> {
  if (plays !== null || problems.length) return false;
  return (await files.root().catch(() => [])).some(({ name }) => isUpdateFile(name));
}

/** Decides which stick plays: the newest that has something to play, and at start the first by name. */
export class CardChooser {
  /** Newest first. */
  private candidates: Candidate[] = [];
  private playing: Candidate | undefined;
  private shownNotice = '';
  private readonly fallback: Candidate[];

  constructor(
    private readonly owner: ChooserOwner,
    /** What plays while no stick does, in order. */
    fallbacks: Stick[],
  ) {
    this.fallback = fallbacks.map((stick) => this.candidateFor(stick));
  }

  /** The one that is playing, or else the newest. */
  get stick(): Stick | undefined {
    const { playing } = this;
    return (playing && !this.fallback.includes(playing) ? playing : (this.candidates[0] ?? playing))?.stick;
  }

  async onSticks(sticks: Stick[]): Promise<void> {
    this.update(sticks);
    await this.choose();
  }

  private candidateFor(stick: Stick): Candidate {
    const isOwn = (file: string): boolean =>
      candidate.exports?.has(file) === true || this.owner.hasWritten(file);
    const changes = new ChangeTracker<CardStamp>((a, b) => isSameStamp(a, b, isOwn));
    const candidate: Candidate = { stick, changes, nextStampMs: 0 };
    return candidate;
  }

  private update(sticks: Stick[]): void {
    const isThere = ({ stick }: Candidate): boolean => sticks.some(({ id }) => id === stick.id);
    for (const { stick } of this.candidates.filter((one) => !isThere(one) && !one.stick.isCopy)) {
      this.owner.log({ type: 'status', text: `${quote(stick.name)} was taken out.` });
    }
    const added = sticks
      .filter(({ id }) => !this.candidates.some(({ stick }) => stick.id === id))
      .sort((a, b) => Number(a.isCopy ?? false) - Number(b.isCopy ?? false) || compareNames(a.name, b.name))
      .map((stick) => this.candidateFor(stick));
    this.candidates = [...added, ...this.candidates.filter(isThere)];
  }

  private async choose(): Promise<void> {
    const { refusal } = this.owner;
    for (const candidate of refusal ? [] : [...this.candidates, ...this.fallback]) {
      const hasChanged = await this.hasChanged(candidate);
      if (candidate === this.playing && !hasChanged) return;
      const isDue = hasChanged || performance.now() > (candidate.unplayable?.retryMs ?? 0);
      if (isDue && (await this.tryToPlay(candidate, hasChanged))) return;
    }
    const notice = refusal ?? this.idleNotice();
    if (this.playing || JSON.stringify(notice) !== this.shownNotice)
      this.owner.idle(notice, this.candidates.length > 0);
    this.playing = undefined;
    this.shownNotice = JSON.stringify(notice);
  }

  private async hasChanged(candidate: Candidate): Promise<boolean> {
    if (performance.now() < candidate.nextStampMs) return false;
    const stamp = await stampCard(candidate.stick.root);
    const isPlaying = candidate === this.playing;
    candidate.nextStampMs = performance.now() + Math.max(isPlaying ? STAMP_MS : 0, stamp.size / 2);
    // What is playing is not started again for each step of a copy that is still going on.
    return candidate.changes.hasSettled(stamp, !isPlaying);
  }

  private async tryToPlay(candidate: Candidate, hasChanged: boolean): Promise<boolean> {
    const { stick } = candidate;
    const card = await this.owner.open(stick.root);
    const isNews = hasChanged || !candidate.unplayable;
    candidate.changes.markHandled();
    candidate.exports = card.show?.exports;
    const log = withoutRepeatedProblems((event) => {
      // A stick that has just been pulled loses its files a moment before it is missed. That is no fault.
      if (event.type !== 'problem' || existsSync(stick.root) || this.fallback.includes(candidate))
        this.owner.log(event);
    });
    const hasPicture = await hasMedia(card);
    if (hasPicture || card.show?.hasOtherEffects) {
      if (candidate.exports?.size || card.show?.needs.has('writing')) await this.owner.allowWriting(stick);
      log({ type: 'status', text: `Playing ${quote(stick.name)}: ${card.plays ?? ''}` });
      for (const problem of card.problems) log({ type: 'problem', ...problem });
      if (!hasPicture) log({ type: 'problem', ...nothingPlayable(card) });
      [this.playing, candidate.unplayable] = [candidate, undefined];
      this.owner.play(card, log, stick);
      card.media.close();
      return true;
    }
    const { problems } = await checkCard(card);
    card.media.close();
    const retryMs = performance.now() + RETRY_UNPLAYABLE_MS;
    if (await bringsOnlyAnUpdate(card)) {
      candidate.unplayable = { retryMs };
      return false;
    }
    if (isNews) log({ type: 'status', text: `${quote(stick.name)} has nothing to play.` });
    if (isNews) for (const problem of problems) log({ type: 'problem', ...problem });
    const why = problems.find(({ severity }) => severity !== 'note') ?? nothingPlayable(card);
    candidate.unplayable = { why, retryMs };
    return false;
  }

  private idleNotice(): IdleNotice {
    const { title, line } = this.owner.invitation;
    const newest = this.candidates[0];
    const why = newest?.unplayable?.why;
    if (!newest || !why) return { title, lines: [line] };
    const sentence = why.message.charAt(0).toUpperCase() + why.message.slice(1);
    const text = why.file === WHOLE_CARD.file ? sentence : `${describePlace(why)}: ${why.message}`;
    return { title: `Nothing to play on ${quote(newest.stick.name)}`, lines: [text] };
  }
}
