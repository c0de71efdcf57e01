import { Listeners } from './listeners';

/** Lines or datagrams, in and out. Text that is sent has no line ending. */
export interface MessagePort<Setup> {
  /** Opens it, or with null closes it. */
  use(setup: Setup | null): void;
  send(text: string): void;
  onMessage(received: (text: string) => void): void;
}

/** A port with no hardware behind it. Like a real one, it neither hears nor sends while it is closed. */
export class FakeMessagePort<Setup> implements MessagePort<Setup> {
  setup: Setup | null = null;
  lastSent: string | undefined;
  private readonly messages = new Listeners<string>();

  use(setup: Setup | null): void {
    this.setup = setup;
  }

  send(text: string): void {
    if (this.setup) this.lastSent = text;
  }

  onMessage(received: (text: string) => void): void {
    this.messages.add(received);
  }

  receive(text: string): void {
    if (this.setup) this.messages.tell(text);
  }
}
