/** Knows when something that is looked at again and again, such as a file that is being copied, has stopped changing. */
export class ChangeTracker<Stamp> {
  private last: Stamp | undefined;
  private handled: Stamp | undefined;

  constructor(private readonly isSame: (a: Stamp, b: Stamp) => boolean = Object.is) {}

  get isUnseen(): boolean {
    return this.last === undefined;
  }

  /**
   * Takes one look. Gives true if it differs from what was last handled, and is the same as at the look before.
   * With `isUrgent`, it need not be the same as before.
   */
  hasSettled(stamp: Stamp, isUrgent = false): boolean {
    const isSameAs = (other: Stamp | undefined): boolean => other !== undefined && this.isSame(stamp, other);
    const [isSteady, isHandled] = [isUrgent || isSameAs(this.last), isSameAs(this.handled)];
    this.last = stamp;
    // `isSame` may ignore a difference only for now, such as a file that the card is writing. It must not count later.
    if (isHandled) this.handled = stamp;
    return isSteady && !isHandled;
  }

  /** What was last seen has been dealt with. */
  markHandled(): void {
    this.handled = this.last;
  }

  /** It has to be dealt with again, even if it stays as it is. */
  markUnhandled(): void {
    this.handled = undefined;
  }
}
