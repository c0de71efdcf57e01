import { existsSync } from 'node:fs';
import { checkCard, hasMedia, isPlayable, nothingPlayable } from '../../core/check/check-card';
import { withoutRepeatedProblems, type Log, type StickLoading, type StickLog } from '../../core/events';
import { describePlace, quote, WHOLE_CARD, type Problem } from '../../core/problem';
import type { IdleNotice } from '../../core/stage/messages';
import { CardChanges } from '../drives/card-changes';
import type { Stick, StickSource } from '../drives/stick';
import type { OpenCard } from '../media/open-card';
import { isUpdateFile } from '../updates/update-file';
import { watchedPathsOf } from './watched-paths';

export interface ChooserOwner {
  log: StickLog;
  readonly invitation: StickSource['invitation'];
  /** If there is one, it is shown, and nothing is played. */
  refusal?: IdleNotice | undefined;
  open(root: string, name: string): Promise<OpenCard>;
  allowWriting(stick: Stick): Promise<void>;
  play(card: OpenCard, log: Log, stick: Stick): void;
  /** Whether a script has changed this file of the card that is playing. */
  hasWritten(file: string): boolean;
  idle(notice: IdleNotice, hasStick: boolean): void;
}

interface Candidate {
  stick: Stick;
  changes: CardChanges;
  loading?: StickLoading;
  /** The files that its card writes. */
  exports?: ReadonlySet<string>;
  /** Where on it the card is. */
  folder?: string;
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

/** These are no errors, but with nothing to play they say why. */
const TELLING_CODES = ['near-miss', 'unsupported', 'empty-file', 'unknown-line', 'unused-playlist'];

const reasonAmong = (problems: Problem[]): Problem | undefined =>
  problems.find(({ severity, code }) => severity === 'error' && code !== 'nothing-playable') ??
  problems.find(({ code }) => TELLING_CODES.includes(code));

function endLoading(candidate: Candidate | undefined): void {
  if (candidate?.loading) candidate.loading.isOver = true;
}

/** Decides which stick plays: the newest that has something to play. */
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

  /** They are given newest first. */
  async onSticks(sticks: Stick[]): Promise<void> {
    this.update(sticks);
    await this.choose();
  }

  close(): void {
    [...this.candidates, ...this.fallback].forEach(endLoading);
  }

  private candidateFor(stick: Stick): Candidate {
    const isOwn = (path: string): boolean => {
      const file = candidate.folder ? path.slice(candidate.folder.length + 1) : path;
      return candidate.exports?.has(file) === true || this.owner.hasWritten(file);
    };
    const candidate: Candidate = { stick, changes: new CardChanges(stick.root, isOwn) };
    return candidate;
  }

  private update(sticks: Stick[]): void {
    const known = this.candidates;
    this.candidates = sticks.map(
      (stick) => known.find((one) => one.stick.id === stick.id) ?? this.candidateFor(stick),
    );
    for (const gone of known.filter((one) => !this.candidates.includes(one))) {
      endLoading(gone);
      if (!gone.stick.isCopy && !gone.stick.revision)
        this.owner.log({ type: 'status', text: `${quote(gone.stick.name)} was taken out.` });
    }
  }

  private async choose(): Promise<void> {
    const { refusal } = this.owner;
    for (const candidate of refusal ? [] : [...this.candidates, ...this.fallback]) {
      const isPlaying = candidate === this.playing;
      // What is playing is not started again for each step of a copy that is still going on.
      const hasChanged = await candidate.changes.look(isPlaying ? STAMP_MS : 0, !isPlaying);
      if (isPlaying && !hasChanged) return;
      const isDue = hasChanged || performance.now() > (candidate.unplayable?.retryMs ?? 0);
      if (isDue && (await this.tryToPlay(candidate, hasChanged))) return;
    }
    const notice = refusal ?? this.idleNotice();
    if (this.playing || JSON.stringify(notice) !== this.shownNotice)
      this.owner.idle(notice, this.candidates.length > 0);
    this.playing = undefined;
    this.shownNotice = JSON.stringify(notice);
  }

  private async tryToPlay(candidate: Candidate, hasChanged: boolean): Promise<boolean> {
    const beganMs = Date.now();
    const card = await this.owner.open(candidate.stick.root, candidate.stick.name);
    const { named, listed } = await watchedPathsOf(card, candidate.stick.root);
    [candidate.exports, candidate.folder] = [card.show?.exports, card.folder];
    try {
      await candidate.changes.follow(named, { listed, beganMs });
      const plays = await isPlayable(card);
      await (plays
        ? this.play(candidate, card)
        : this.passOver(candidate, card, hasChanged || !candidate.unplayable));
      candidate.changes.markHandled();
      return plays;
    } finally {
      card.media.close();
    }
  }

  private beginLoading(candidate: Candidate): Log {
    const { stick } = candidate;
    endLoading(candidate);
    const loading = (candidate.loading = { name: stick.name, isOver: false });
    return withoutRepeatedProblems((event) => {
      // A stick that has just been pulled loses its files a moment before it is missed. That is no fault.
      if (event.type !== 'problem' || existsSync(stick.root) || this.fallback.includes(candidate))
        this.owner.log(event, loading);
    });
  }

  private async play(candidate: Candidate, card: OpenCard): Promise<void> {
    const { stick } = candidate;
    if (!this.playing?.unplayable) endLoading(this.playing);
    const log = this.beginLoading(candidate);
    const hasPicture = await hasMedia(card);
    if (candidate.exports?.size || card.show?.needs.has('writing')) await this.owner.allowWriting(stick);
    log({ type: 'status', text: `Playing ${quote(stick.name)}: ${card.plays ?? ''}` });
    for (const problem of card.problems) log({ type: 'problem', ...problem });
    if (!hasPicture) log({ type: 'problem', ...nothingPlayable(card) });
    [this.playing, candidate.unplayable] = [candidate, undefined];
    this.owner.play(card, log, stick);
  }

  private async passOver(candidate: Candidate, card: OpenCard, isNews: boolean): Promise<void> {
    const { problems } = await checkCard(card);
    const retryMs = performance.now() + RETRY_UNPLAYABLE_MS;
    candidate.unplayable = { retryMs };
    if (await bringsOnlyAnUpdate(card)) return;
    candidate.unplayable.why = reasonAmong(problems) ?? nothingPlayable(card);
    if (!isNews) return;
    const log = this.beginLoading(candidate);
    log({ type: 'status', text: `${quote(candidate.stick.name)} has nothing to play.` });
    for (const problem of problems) log({ type: 'problem', ...problem });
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
