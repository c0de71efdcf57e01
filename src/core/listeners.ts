export class Listeners<Value> {
  private readonly listeners: ((value: Value) => void)[] = [];

  add(listener: (value: Value) => void): void {
    this.listeners.push(listener);
  }

  tell(value: Value): void {
    for (const listener of this.listeners) listener(value);
  }
}
