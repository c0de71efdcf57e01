import type { FromStage, LinkToStage, ToStage } from '../../core/stage/messages';
import type { SoundOutputs } from '../sound/sound-outputs';

export type StageInput = Exclude<FromStage, { type: 'ready' | 'outputs' }>;

export interface SeatOwner {
  loaded(ready: Extract<FromStage, { type: 'ready' }>): void;
  /** A stage has taken over, and knows nothing yet. */
  tookOver(): void;
  heard(message: StageInput): void;
}

/** Knows which stage is the player's: the one that last said that it is ready. */
export class StageSeat {
  private link: LinkToStage | undefined;
  private hasTakenOver = false;

  constructor(
    private readonly outputs: SoundOutputs,
    private readonly owner: SeatOwner,
  ) {}

  attach(link: LinkToStage): void {
    link.listen((message) => this.receive(link, message));
  }

  send(message: ToStage): void {
    if (this.hasTakenOver) this.link?.send(message);
  }

  private receive(link: LinkToStage, message: FromStage): void {
    if (message.type === 'ready') {
      [this.link, this.hasTakenOver] = [link, false];
      this.owner.loaded(message);
      // With devices mapped it waits for their list, or the first sound would come from the wrong one.
      if (!this.outputs.isAnyMapped) this.takeOver(link);
    } else if (link !== this.link) return;
    else if (message.type === 'outputs')
      void this.outputs.stageListed(message.outputs).then(() => this.takeOver(link));
    else this.owner.heard(message);
  }

  private takeOver(link: LinkToStage): void {
    if (link !== this.link || this.hasTakenOver) return;
    this.hasTakenOver = true;
    this.owner.tookOver();
  }
}
