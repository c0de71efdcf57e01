import type { Log } from '../../core/events';
import type { FromStage, LinkToStage, ToStage } from '../../core/stage/messages';
import { Suspects, type SuspectsOwner } from '../../core/stage/suspects';
import type { SoundOutputs } from '../sound/sound-outputs';
import { StageWatch, type Trouble } from './stage-watch';

export type StageInput = Exclude<FromStage, { type: 'ready' | 'outputs' | 'stuck' }>;
/** Ends the stage, so that another comes. `lost` is then called. */
export type RestartStage = (trouble: Trouble) => void;

export interface SeatOwner extends SuspectsOwner {
  log: Log;
  hangSeconds(): number;
  loaded(ready: Extract<FromStage, { type: 'ready' }>): void;
  /** A stage has taken over, and knows nothing yet. */
  tookOver(): void;
  heard(message: StageInput): void;
}

const TROUBLES: Record<Trouble, string> = {
  silent: 'it did not answer',
  'not drawing': 'it drew nothing',
  stuck: 'a clip stood still',
};
const STEADY_ANSWERS = 30;

/** Knows which stage is the player's, the one that last said that it is ready, and replaces one that fails. */
export class StageSeat {
  readonly watch: StageWatch;
  private readonly suspects: Suspects;
  private link: LinkToStage | undefined;
  /** Undefined for a browser that someone else has opened. */
  private restart: RestartStage | undefined;
  private trouble: Trouble | undefined;
  private hasTakenOver = false;

  constructor(
    private readonly outputs: SoundOutputs,
    private readonly owner: SeatOwner,
  ) {
    this.suspects = new Suspects(owner);
    this.watch = new StageWatch({
      hangSeconds: () => owner.hangSeconds(),
      ping: () => this.send({ type: 'ping' }),
      gaveUp: (trouble) => this.giveUp(trouble),
    });
  }

  get isThere(): boolean {
    return this.hasTakenOver;
  }

  attach(link: LinkToStage, restart?: RestartStage): void {
    link.listen((message) => {
      if (message.type === 'ready') [this.link, this.restart] = [link, restart];
      if (link === this.link) this.receive(link, message);
    });
  }

  send(wanted: ToStage): void {
    if (!this.hasTakenOver) return;
    const { message, refused } = this.suspects.vet(wanted);
    this.link?.send(message);
    if (refused)
      setImmediate(() =>
        this.owner.heard({ type: 'failed', item: refused.id, reason: 'it crashes the stage' }),
      );
  }

  /** Its process has ended, and another is being started. */
  lost(cause: string): void {
    const why = this.trouble ? TROUBLES[this.trouble] : cause;
    this.owner.log({ type: 'status', text: `The stage stopped (${why}), and is started again.` });
    [this.hasTakenOver, this.trouble] = [false, undefined];
    this.suspects.crashed();
    if (this.link) this.watch.begin();
  }

  private giveUp(trouble: Trouble): void {
    if (!this.restart) return;
    this.trouble = trouble;
    this.restart(trouble);
  }

  private receive(link: LinkToStage, message: FromStage): void {
    if (message.type === 'ready') {
      this.hasTakenOver = false;
      this.watch.begin();
      this.owner.loaded(message);
      // With devices mapped it waits for their list, or the first sound would come from the wrong one.
      if (!this.outputs.isAnyMapped) this.takeOver(link);
    } else if (message.type === 'outputs')
      void this.outputs.stageListed(message.outputs).then(() => this.takeOver(link));
    else if (message.type === 'stuck') this.giveUp('stuck');
    else {
      if (message.type === 'alive') this.watch.answered(message.hasDrawn);
      if (message.type === 'alive' && this.watch.answers % STEADY_ANSWERS === 0) this.suspects.stayedUp();
      if (message.type === 'ended') this.suspects.heard(message);
      this.owner.heard(message);
    }
  }

  private takeOver(link: LinkToStage): void {
    if (link !== this.link || this.hasTakenOver) return;
    this.hasTakenOver = true;
    this.owner.tookOver();
  }
}
