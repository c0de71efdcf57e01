import { placeOf } from '../../core/check/check-card';
import { unmetNeeds } from '../../core/check/needs';
import type { Log } from '../../core/events';
import { problemAt } from '../../core/problem';
import { CardRun } from '../../core/run/card-run';
import { ManualRun } from '../../core/script/player/manual-run';
import type { ScriptRun } from '../../core/script/player/script-run';
import type { ToStage } from '../../core/stage/messages';
import type { ControlPort } from '../devices/control-port';
import { prepareCard, type OpenCard } from '../media/open-card';
import type { Hosts } from './hosts';

export type Reset = Omit<Extract<ToStage, { type: 'reset' }>, 'type'>;

interface Playing {
  card: OpenCard;
  run: CardRun | ManualRun;
  log: Log;
  isPreparing: boolean;
}

interface FloorOwner {
  control: ControlPort;
  /** What was playing has stopped. */
  cleared(reset: Reset): void;
}

const KEEPING: Reset = { notice: null, keepsPicture: true };

/** Knows who has the stage and the devices: a card's program, or what the shell has started in its place. */
export class Floor {
  playing: Playing | undefined;
  /** The `BrightScript>` prompt with no script, for as long as it leaves the card playing. */
  private prompt: Playing | undefined;

  constructor(
    private readonly hosts: Hosts,
    private readonly owner: FloorOwner,
  ) {}

  /** The one that the shell's input is for comes first. */
  get scripts(): ScriptRun[] {
    return [this.prompt, this.playing].flatMap((one) =>
      one?.run instanceof CardRun ? (one.run.script ?? []) : [],
    );
  }

  holds(media: OpenCard['media']): boolean {
    return [this.prompt, this.playing].some((one) => one?.card.media === media);
  }

  /** `keepsPicture`: what is on the screen stays until there is another. */
  play(card: OpenCard, log: Log, keepsPicture = false): void {
    this.clear({ notice: null, keepsPicture });
    const host = this.hosts.hostFor(card, log);
    for (const problem of unmetNeeds(card.show, host)) log({ type: 'problem', ...problem });
    this.useControlPort(card.show?.needs.has('buttons'), card.show?.needs.has('lights'));
    const run = new CardRun(card, host);
    this.playing = { card, run, log, isPreparing: false };
    run.start();
  }

  openPrompt(card: OpenCard, log: Log): void {
    this.closePrompt();
    const takeOver = (): void => {
      if (this.prompt !== prompt) return;
      this.prompt = undefined;
      this.clear(KEEPING);
      this.useControlPort(true);
      this.playing = prompt;
    };
    const run = new CardRun(card, this.hosts.hostFor(card, log, takeOver));
    const prompt: Playing = (this.prompt = { card, run, log, isPreparing: true });
    run.start();
  }

  /** Stops the card's program, if that has not been done, and gives what plays files for the shell. */
  manual(card: OpenCard, log: Log): ManualRun {
    if (this.playing?.run instanceof ManualRun) return this.playing.run;
    this.clear(KEEPING);
    const run = new ManualRun(card, this.hosts.hostFor(card, log));
    this.playing = { card, run, log, isPreparing: true };
    return run;
  }

  stop(): void {
    this.clear(KEEPING);
  }

  clear(reset: Reset): void {
    const { playing } = this;
    this.playing = undefined;
    playing?.run.stop();
    playing?.card.media.close();
    if (reset.notice) this.useControlPort();
    this.owner.cleared(reset);
  }

  closePrompt(): void {
    const { prompt } = this;
    this.prompt = undefined;
    prompt?.run.stop();
    prompt?.card.media.close();
  }

  skipCrashing(mediaId: string): void {
    const { playing } = this;
    const skipped = playing?.card.media.skipCrashing(mediaId);
    if (playing && skipped)
      playing.log({ type: 'problem', ...problemAt(placeOf(playing.card, skipped.file), skipped.finding) });
  }

  /** Begins once the first picture is up, so that it never waits for the rest of the card. */
  async prepareAhead(): Promise<void> {
    const { playing } = this;
    if (!playing || playing.isPreparing || !(playing.run instanceof CardRun)) return;
    playing.isPreparing = true;
    for await (const { file, problems } of prepareCard(playing.card, playing.run.show)) {
      playing.run.filePrepared(file);
      for (const problem of problems) playing.log({ type: 'problem', ...problem });
    }
  }

  private useControlPort(buttons = false, lights = false): void {
    this.owner.control.use({ buttons, lights });
  }
}
