import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import * as z from 'zod/mini';
import type { Shell } from './shell';

// Once the player has answered `open-shell`, each side sends one JSON object a line.

const toShell = z.discriminatedUnion('type', [
  z.object({ type: z.literal('line'), text: z.string() }),
  /** `end`: close once all that was sent is done. */
  z.object({ type: z.literal(['interrupt', 'end']) }),
]);
export type ToShell = z.infer<typeof toShell>;

export const fromShell = z.discriminatedUnion('type', [
  z.object({ type: z.literal('say'), lines: z.array(z.string()) }),
  z.object({ type: z.literal('prompt'), text: z.string() }),
  z.object({ type: z.literal('bye') }),
]);

/** For a reader that has stopped reading. */
const MOST_UNSENT_BYTES = 8 * 1024 * 1024;

export function onMessages<Message>(
  socket: Socket,
  schema: z.ZodMiniType<Message>,
  heard: (message: Message) => void,
): void {
  createInterface({ input: socket })
    .on('error', () => undefined)
    .on('line', (line) => {
      let message: Message;
      try {
        message = schema.parse(JSON.parse(line));
      } catch {
        socket.destroy();
        return;
      }
      heard(message);
    });
}

/** The shell for `vitrine shell`, which does its own line editing. */
export function serveConsole(shell: Shell, socket: Socket): void {
  const send = (message: z.infer<typeof fromShell>): void => {
    if (socket.writable && (message.type !== 'say' || socket.writableLength < MOST_UNSENT_BYTES))
      socket.write(`${JSON.stringify(message)}\n`);
  };
  const hangUp = (): void => {
    console.close();
    send({ type: 'bye' });
    socket.end();
  };
  const console = shell.connect({
    say: (lines) => send({ type: 'say', lines }),
    prompt: (text) => send({ type: 'prompt', text }),
    hangUp,
  });
  socket.on('close', () => console.close());
  onMessages(socket, toShell, (message) => {
    if (socket.writableEnded) return;
    if (message.type === 'line') console.enter(message.text);
    else if (message.type === 'interrupt') console.interrupt();
    else void console.drained().then(hangUp);
  });
}
