import type { Log } from '../../core/events';
import { Listeners } from '../../core/listeners';
import { CrashTracker, type CrashTrackerOwner } from '../../core/stage/crash-tracker';
import type { FromStage, LinkToStage, StageOutput, ToStage } from '../../core/stage/messages';
import { StageState } from '../../core/stage/stage-state';
import { StageWatch, type Trouble } from './stage-watch';

/** Ends the stage, so that another comes. `lost` is then called. */
export type RestartStage = (trouble: Trouble) => void;

export interface ConnectionOwner extends CrashTrackerOwner {
  log: Log;
  hangSeconds(): number;
  groupTime(): number | undefined;
  /** A stage has taken over, and has been brought up to date. */
  tookOver(): void;
  heard(message: FromStage): void;
}

/** Whoever must know a stage's sound devices before it may play. */
export interface OutputsUser {
  readonly isAnyMapped: boolean;
  stageListed(outputs: StageOutput[]): Promise<void>;
}

const TROUBLES: Record<Trouble, string> = {
  silent: 'it did not answer',
  'not drawing': 'it drew nothing',
  stuck: 'a clip stood still',
  'pictures lost': 'the graphics were reset',
};
const STEADY_ANSWERS = 30;

/** The one way to a screen's stage, which is the one that last said that it is ready. It replaces one that fails. */
export class StageConnection {
  /** For parts that follow what is said, in either direction. They cannot change or stop a message. */
  readonly sent = new Listeners<ToStage>();
  readonly received = new Listeners<FromStage>();
  readonly state = new StageState();
  readonly watch: StageWatch;
  private readonly crashes: CrashTracker;
  private outputsUser: OutputsUser | undefined;
  private link: LinkToStage | undefined;
  /** Undefined for a browser that someone else has opened. */
  private restart: RestartStage | undefined;
  private trouble: Trouble | undefined;
  private hasTakenOver = false;

  constructor(private readonly owner: ConnectionOwner) {
    this.crashes = new CrashTracker(owner);
    this.watch = new StageWatch({
      hangSeconds: () => owner.hangSeconds(),
      ping: () => this.send({ type: 'ping' }),
      gaveUp: (trouble) => this.giveUp(trouble),
    });
  }

  get isThere(): boolean {
    return this.hasTakenOver;
  }

  /** With sound devices mapped, a new stage waits until `user` has its list, or its first sound would come from the wrong one. */
  listOutputsTo(user: OutputsUser): void {
    this.outputsUser = user;
  }

  /** The stage takes over when it says that it is ready. */
  attach(link: LinkToStage, restart?: RestartStage): void {
    link.listen((message) => {
      if (message.type === 'ready') [this.link, this.restart] = [link, restart];
      if (link === this.link) this.receive(link, message);
    });
  }

  /** Its page has been closed, and no other need come. Gives false if another had already taken its place. */
  detach(link: LinkToStage): boolean {
    if (link !== this.link) return false;
    [this.link, this.hasTakenOver] = [undefined, false];
    return true;
  }

  send(wanted: ToStage): void {
    this.state.told(wanted);
    if (this.hasTakenOver) this.deliver(wanted);
    this.sent.tell(wanted);
  }

  /** Its process has ended, and another is being started. */
  lost(cause: string): void {
    const why = this.trouble ? TROUBLES[this.trouble] : cause;
    this.owner.log({
      type: 'status',
      text: `The stage stopped (${why}), and is started again.`,
      fault: 'stage-stopped',
    });
    [this.hasTakenOver, this.trouble] = [false, undefined];
    this.crashes.crashed();
    if (this.link) this.watch.begin();
  }

  private giveUp(trouble: Trouble): void {
    if (!this.restart) return;
    this.trouble = trouble;
    this.restart(trouble);
  }

  private deliver(wanted: ToStage): void {
    if (wanted.type === 'held' && !this.crashes.mayHold(wanted.item)) return;
    const { message, refused } = this.crashes.vet(wanted);
    const ms = ['plan', 'ping', 'pattern'].includes(message.type) ? this.owner.groupTime() : undefined;
    if (ms !== undefined) this.link?.send({ type: 'time', ms });
    this.link?.send(message);
    if (refused)
      setImmediate(() =>
        this.hear({ type: 'failed', item: refused.id, reason: 'it crashes the stage', cause: 'decoder' }),
      );
  }

  private hear(message: FromStage): void {
    this.state.heard(message);
    this.received.tell(message);
    this.owner.heard(message);
  }

  private receive(link: LinkToStage, message: FromStage): void {
    this.followHealth(message);
    this.hear(message);
    if (message.type === 'ready' && !this.outputsUser?.isAnyMapped) this.takeOver(link);
    else if (message.type === 'outputs')
      void this.outputsUser?.stageListed(message.outputs).then(() => this.takeOver(link));
  }

  private followHealth(message: FromStage): void {
    switch (message.type) {
      case 'ready':
        this.hasTakenOver = false;
        this.watch.begin();
        break;
      case 'alive':
        this.watch.answered(message.hasDrawn);
        if (this.watch.answers % STEADY_ANSWERS === 0) this.crashes.stayedUp();
        break;
      case 'ended':
        this.crashes.heard(message);
        break;
      case 'stuck':
        this.giveUp('stuck');
        break;
      case 'pictures-lost':
        this.giveUp('pictures lost');
    }
  }

  private takeOver(link: LinkToStage): void {
    if (link !== this.link || this.hasTakenOver) return;
    this.hasTakenOver = true;
    for (const message of this.state.restoring) this.deliver(message);
    this.owner.tookOver();
  }
}
