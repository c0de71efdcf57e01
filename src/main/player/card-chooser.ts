import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { compareNames } from '../../core/card/names';
import { checkCard, hasMedia, nothingPlayable } from '../../core/check/check-card';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { causeOf, describePlace, quote, WHOLE_CARD, type Problem } from '../../core/problem';
import type { IdleNotice } from '../../core/stage/messages';
import { isSameStamp, stampCard, type CardStamp } from '../drives/card-stamp';
import type { Stick, StickSource } from '../drives/stick';
import type { OpenCard } from '../media/open-card';
import { isUpdateFile } from '../updates/update-file';

export interface ChooserOwner {
  log: Log;
  /** If there is one, it is shown, and nothing is played. */
  refusal?: IdleNotice | undefined;
  open(root: string): Promise<OpenCard>;
  play(card: OpenCard, log: Log, stick: Stick): void;
  /** Whether a script has changed this file of the card that is playing. */
  hasWritten(file: string): boolean;
  idle(notice: IdleNotice, hasStick: boolean): void;
}

interface Candidate {
  stick: Stick;
  /** Of the content as it was last loaded; undefined if it never was. */
  loadedStamp?: CardStamp;
  lastStamp?: CardStamp;
  /** The files that its card writes. */
  exports?: ReadonlySet<string>;
  nextStampMs: number;
  /** Why it has nothing to play, if that is a fault, and when to look again. */
  barren?: { why?: Problem; retryMs: number };
}

/** Each look wakes the processor, and only an idle screen is kept waiting by it. */
const POLL_MS = { idle: 100, playing: 250 };
const STAMP_MS = 500;
/** A stick may have been unreadable only for the moment. */
const RETRY_BARREN_MS = 30_000;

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
  /** Nothing else may be done with the sticks until it resolves. */
  private choosing = Promise.resolve();
  private readonly fallback: Candidate[];
  private readonly closing = new AbortController();
  private readonly watching: Promise<void>;

  constructor(
    private readonly source: StickSource,
    private readonly owner: ChooserOwner,
    /** What plays while no stick does, in order. */
    fallbacks: Stick[] = [],
  ) {
    this.fallback = fallbacks.map((stick) => ({ stick, nextStampMs: 0 }));
    this.watching = this.watch(this.closing.signal);
  }

  /** The one that is playing, or else the newest. */
  async stick(): Promise<Stick | undefined> {
    await this.choosing;
    return (
      this.playing && !this.fallback.includes(this.playing)
        ? this.playing
        : (this.candidates[0] ?? this.playing)
    )?.stick;
  }

  async allowWriting(): Promise<void> {
    await (this.choosing = this.stick().then((stick) => stick && this.source.allowWriting?.(stick)));
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.watching;
    await this.source.close();
  }

  private async watch(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await (this.choosing = this.choosing.then(() => this.look()));
      await sleep(this.playing ? POLL_MS.playing : POLL_MS.idle, undefined, { signal }).catch(
        () => undefined,
      );
    }
  }

  private async look(): Promise<void> {
    try {
      this.update(await this.source.list());
      await this.choose();
    } catch (thrown) {
      this.owner.log({ type: 'status', text: `Looking for sticks failed: ${causeOf(thrown)}` });
    }
  }

  private update(sticks: Stick[]): void {
    const isThere = ({ stick }: Candidate): boolean => sticks.some(({ id }) => id === stick.id);
    for (const { stick } of this.candidates.filter((one) => !isThere(one) && !one.stick.isCopy)) {
      this.owner.log({ type: 'status', text: `${quote(stick.name)} was taken out.` });
    }
    const added = sticks
      .filter(({ id }) => !this.candidates.some(({ stick }) => stick.id === id))
      .sort((a, b) => Number(a.isCopy ?? false) - Number(b.isCopy ?? false) || compareNames(a.name, b.name))
      .map((stick) => ({ stick, nextStampMs: 0 }));
    this.candidates = [...added, ...this.candidates.filter(isThere)];
  }

  private async choose(): Promise<void> {
    const { refusal } = this.owner;
    for (const candidate of refusal ? [] : [...this.candidates, ...this.fallback]) {
      const hasChanged = await this.hasChanged(candidate);
      if (candidate === this.playing && !hasChanged) return;
      const isDue = hasChanged || performance.now() > (candidate.barren?.retryMs ?? 0);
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
    const isOwn = (file: string): boolean =>
      candidate.exports?.has(file) === true || this.owner.hasWritten(file);
    // What is playing is not started again for each step of a copy that is still going on.
    const isSteady = !isPlaying || isSameStamp(stamp, candidate.lastStamp, isOwn);
    const isSame = isSameStamp(stamp, candidate.loadedStamp, isOwn);
    candidate.lastStamp = stamp;
    if (isSame) candidate.loadedStamp = stamp;
    return isSteady && !isSame;
  }

  private async tryToPlay(candidate: Candidate, hasChanged: boolean): Promise<boolean> {
    const { stick } = candidate;
    const card = await this.owner.open(stick.root);
    const isNews = hasChanged || !candidate.barren;
    [candidate.loadedStamp, candidate.exports] = [candidate.lastStamp, card.show?.exports];
    const log = withoutRepeatedProblems((event) => {
      // A stick that has just been pulled loses its files a moment before it is missed. That is no fault.
      if (event.type !== 'problem' || existsSync(stick.root) || this.fallback.includes(candidate))
        this.owner.log(event);
    });
    const hasPicture = await hasMedia(card);
    if (hasPicture || card.show?.hasOtherEffects) {
      if (candidate.exports?.size || card.show?.needs.has('writing')) await this.source.allowWriting?.(stick);
      if (this.closing.signal.aborted) return true;
      log({ type: 'status', text: `Playing ${quote(stick.name)}: ${card.plays ?? ''}` });
      for (const problem of card.problems) log({ type: 'problem', ...problem });
      if (!hasPicture) log({ type: 'problem', ...nothingPlayable(card) });
      [this.playing, candidate.barren] = [candidate, undefined];
      this.owner.play(card, log, stick);
      return true;
    }
    const { problems } = await checkCard(card);
    card.media.close();
    const retryMs = performance.now() + RETRY_BARREN_MS;
    if (await bringsOnlyAnUpdate(card)) {
      candidate.barren = { retryMs };
      return false;
    }
    if (isNews) log({ type: 'status', text: `${quote(stick.name)} has nothing to play.` });
    if (isNews) for (const problem of problems) log({ type: 'problem', ...problem });
    const why = problems.find(({ severity }) => severity !== 'note') ?? nothingPlayable(card);
    candidate.barren = { why, retryMs };
    return false;
  }

  private idleNotice(): IdleNotice {
    const { title, line } = this.source.invitation;
    const newest = this.candidates[0];
    const why = newest?.barren?.why;
    if (!newest || !why) return { title, lines: [line] };
    const sentence = why.message.charAt(0).toUpperCase() + why.message.slice(1);
    const text = why.file === WHOLE_CARD.file ? sentence : `${describePlace(why)}: ${why.message}`;
    return { title: `Nothing to play on ${quote(newest.stick.name)}`, lines: [text] };
  }
}
