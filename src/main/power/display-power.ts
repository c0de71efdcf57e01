import type { Cancel, Clock } from '../../core/clock';
import type { PowerWish } from '../../core/fleet/commands';
import type { ToStage } from '../../core/stage/messages';

/** One way to switch a display. */
export interface PowerSwitch {
  set(isOn: boolean): void;
  close(): Promise<void>;
}

/** A card that only passes through power saving should not make the display blink. */
const OFF_AFTER_MS = 1000;
/** The idle screen shows for a moment while a stick is mounted. If that is at night, no lamp should be struck. */
const FIRST_IDLE_MS = 20_000;
/** Every show begins with the display on, also one whose first act is to switch it off. */
const NEW_SHOW_MS = 3000;

/** Decides whether the display is to be on: as the card says, unless it is overruled or the operator screen is open. */
export class DisplayPower {
  /** Undefined until a card has said, or the player has been idle for a while. */
  isOn: boolean | undefined;
  private cardWantsOn: boolean | undefined;
  /** It holds until the card's own wish changes. */
  private overruled: boolean | undefined;
  private showsOperator = false;
  private cancelOff: Cancel | undefined;
  /** The display is to come on with the next picture, or when this runs out. */
  private cancelWait: Cancel | undefined;
  private isNewShow = true;

  constructor(
    private readonly clock: Clock,
    private readonly owner: { switchTo(isOn: boolean): void; blackOut(isBlack: boolean): void },
  ) {}

  toStage(message: ToStage): void {
    if (message.type === 'screen') {
      if (this.isNewShow && !message.powerSave) this.switchOnWithin(NEW_SHOW_MS);
      else this.cardWants(!message.powerSave);
      this.isNewShow = false;
    } else if (message.type === 'plan' && message.items.length && this.cancelWait) this.cardWants(true);
    else if (message.type === 'reset') {
      this.isNewShow = true;
      if (message.notice) this.switchOnWithin(this.cardWantsOn === undefined ? FIRST_IDLE_MS : NEW_SHOW_MS);
    } else if (message.type === 'operator') {
      this.showsOperator = message.view !== null;
      this.follow();
    }
  }

  overrule(wish: PowerWish): void {
    this.overruled = wish === 'auto' ? undefined : wish === 'on';
    this.owner.blackOut(wish === 'off');
    this.follow();
  }

  close(): void {
    this.cancelOff?.();
    this.cancelWait?.();
  }

  private switchOnWithin(ms: number): void {
    this.cancelWait?.();
    this.cancelWait = this.clock.after(ms, () => this.cardWants(true));
  }

  private cardWants(isOn: boolean): void {
    this.cancelWait?.();
    this.cancelWait = undefined;
    const hasChanged = isOn === !(this.cardWantsOn ?? isOn);
    this.cardWantsOn = isOn;
    if (hasChanged && this.overruled !== undefined) this.overrule('auto');
    else this.follow();
  }

  private follow(): void {
    const wantsOn = this.showsOperator || (this.overruled ?? this.cardWantsOn);
    const change = (isOn: boolean): void => {
      if (isOn !== this.isOn) this.owner.switchTo((this.isOn = isOn));
    };
    if (wantsOn === false) this.cancelOff ??= this.clock.after(OFF_AFTER_MS, () => change(false));
    else {
      this.cancelOff?.();
      this.cancelOff = undefined;
      if (wantsOn) change(true);
    }
  }
}
