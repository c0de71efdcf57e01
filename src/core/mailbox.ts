/** Hands messages over one at a time. One that is posted while another is being handled waits for its turn. */
export class Mailbox<Message> {
  private readonly waiting: Message[] = [];
  private isHandling = false;

  constructor(private readonly handle: (message: Message) => void) {}

  post(message: Message): void {
    this.waiting.push(message);
    if (this.isHandling) return;
    this.isHandling = true;
    try {
      for (let next = this.waiting.shift(); next; next = this.waiting.shift()) this.handle(next);
    } finally {
      this.isHandling = false;
    }
  }
}
