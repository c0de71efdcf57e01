/** An infrared remote. Keys are named as in a table's `remote:` heading. */
export interface Remote {
  onKey(pressed: (key: string) => void): void;
}

export class FakeRemote implements Remote {
  private readonly listeners: ((key: string) => void)[] = [];

  onKey(pressed: (key: string) => void): void {
    this.listeners.push(pressed);
  }

  press(key: string): void {
    for (const pressed of this.listeners) pressed(key);
  }
}
