import type { WritableVolume } from '../../core/card/card-files';
import { unmetNeeds } from '../../core/check/needs';
import type { Log } from '../../core/events';
import type { Card } from '../../core/load/card';
import { CardRun } from '../../core/run/card-run';
import type { Run, ScriptControl } from '../../core/run/host/run';
import { ManualRun } from '../../core/run/scripts/manual-run';
import type { ControlPort } from '../devices/contracts/control-port';
import { prepareCard, type OpenCard } from '../media/open-card';
import type { Hosts } from './hosts';
import type { Playing, Reset, Screen } from './screen';

const KEEPING: Reset = { notice: null, keepsPicture: true };

const playingOf = (card: OpenCard, run: Run, log: Log): Playing => ({ card, library: card.media, run, log });

/** Starts and stops what the player's screen plays: a card's show, or what the shell starts in its place. */
export class Playback {
  /** The `BrightScript>` prompt with no script, for as long as it leaves the card playing. */
  private prompt: Playing | undefined;
  private manualRun: ManualRun | undefined;
  /** The card that is playing. While `isDue`, its files have yet to be converted ahead. */
  private toPrepare: { card: OpenCard; run: CardRun; log: Log; isDue: boolean; isBusy: boolean } | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly hosts: Hosts,
    private readonly control: Pick<ControlPort, 'use'>,
  ) {
    screen.stage.received.add(({ type }) => type === 'started' && void this.prepareAhead());
  }

  /** The cache has lost a clip, and may have lost the others too. */
  prepareAgain(): void {
    if (this.toPrepare) this.toPrepare.isDue = true;
  }

  /** The one that the shell's input is for comes first. */
  get scripts(): ScriptControl[] {
    return [this.prompt, this.screen.playing].flatMap((one) => one?.run.script ?? []);
  }

  /** With `keepsPicture`, what is on the screen stays until there is another picture. `played` may stand in for the card. */
  play(
    card: OpenCard,
    log: Log,
    keepsPicture = false,
    played: Card & { volume: WritableVolume } = card,
  ): void {
    const { screen } = this;
    this.clear({ notice: null, keepsPicture });
    const host = this.hosts.hostForCard(screen, { volume: played.volume, screen: card.screen }, log);
    for (const problem of unmetNeeds(card.show, host)) log({ type: 'problem', ...problem });
    this.useControlPort(card.show?.needs.has('buttons'), card.show?.needs.has('lights'));
    const run = new CardRun(played, host);
    screen.give(playingOf(card, run, log));
    this.toPrepare = { card, run, log, isDue: true, isBusy: false };
    run.start();
  }

  openPrompt(card: OpenCard, log: Log): void {
    this.closePrompt();
    const takeOver = (): void => {
      if (this.prompt !== prompt) return;
      this.prompt = undefined;
      this.clear(KEEPING);
      this.useControlPort(true);
      this.screen.give(prompt);
      prompt.library.close();
    };
    const run = new CardRun(card, this.hosts.hostFor(this.screen, card, log, takeOver));
    const prompt = (this.prompt = playingOf(card, run, log));
    prompt.library.hold();
    run.start();
  }

  closePrompt(): void {
    const { prompt } = this;
    this.prompt = undefined;
    prompt?.run.stop();
    prompt?.library.close();
  }

  /** Stops the card's show, if that has not been done, and gives what plays files for the shell. */
  manual(card: OpenCard, log: Log): ManualRun {
    if (this.manualRun) return this.manualRun;
    this.clear(KEEPING);
    const run = new ManualRun(card, this.hosts.hostFor(this.screen, card, log));
    this.screen.give(playingOf(card, run, log));
    return (this.manualRun = run);
  }

  setManualVolume(volume: number): void {
    this.manualRun?.setVolume(volume);
  }

  /** The picture stays. */
  stop(): void {
    this.clear(KEEPING);
  }

  clear(reset: Reset): void {
    this.manualRun = this.toPrepare = undefined;
    this.screen.clear(reset);
    if (reset.notice) this.useControlPort();
  }

  /** Begins once a picture is up, so that the picture never waits for the rest of the card. */
  private async prepareAhead(): Promise<void> {
    const { toPrepare } = this;
    if (!toPrepare?.isDue || toPrepare.isBusy) return;
    [toPrepare.isDue, toPrepare.isBusy] = [false, true];
    const { card, run, log } = toPrepare;
    for await (const { file, problems } of prepareCard(card, run.show)) {
      run.filePrepared(file);
      for (const problem of problems) log({ type: 'problem', ...problem });
    }
    toPrepare.isBusy = false;
  }

  private useControlPort(buttons = false, lights = false): void {
    this.control.use({ buttons, lights });
  }
}
