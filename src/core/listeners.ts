import type { Cancel } from './clock';

export class Listeners<Value> {
  private listeners: ((value: Value) => void)[] = [];

  /** Gives the way to stop listening. */
  add(listener: (value: Value) => void): Cancel {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((one) => one !== listener));
  }

  tell(value: Value): void {
    for (const listener of this.listeners) listener(value);
  }
}
