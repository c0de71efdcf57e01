export type Trouble = 'silent' | 'not drawing' | 'stuck' | 'pictures lost';

export interface WatchOwner {
  hangSeconds(): number;
  ping(): void;
  gaveUp(trouble: Trouble): void;
}

const PING_MS = 1000;

/** Asks the stage each second whether it lives and draws. Pings are counted, so a machine's sleep is no hang. */
export class StageWatch {
  /** How many pings this stage has answered. */
  answers = 0;
  private timer: NodeJS.Timeout | undefined;
  private unanswered = 0;
  /** Undefined until it has drawn: with its screen off, a stage may never. */
  private undrawn: number | undefined;

  constructor(private readonly owner: WatchOwner) {}

  /** A new stage is there, or on its way. */
  begin(): void {
    [this.answers, this.unanswered, this.undrawn] = [0, 0, undefined];
    this.timer ??= setInterval(() => this.tick(), PING_MS).unref();
  }

  answered(hasDrawn: boolean): void {
    this.answers++;
    this.unanswered = 0;
    if (hasDrawn) this.undrawn = 0;
    else if (this.undrawn !== undefined) this.undrawn++;
  }

  /** A monitor that is asleep takes no frames. */
  excuseDrawing(): void {
    this.undrawn = undefined;
  }

  end(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const patience = this.owner.hangSeconds();
    const trouble =
      this.unanswered++ >= patience ? 'silent' : (this.undrawn ?? 0) >= patience && 'not drawing';
    if (!trouble) {
      this.owner.ping();
      return;
    }
    this.begin();
    this.owner.gaveUp(trouble);
  }
}
