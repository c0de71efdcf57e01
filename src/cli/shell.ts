import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import type { Command } from 'commander';
import { openShell } from '../main/control/local-socket';
import { LineEditor, type Typist } from '../main/shell/line-editor';
import { INTERRUPT, type Terminal } from '../main/shell/shell';
import { fromShell, onMessages, type ToShell } from '../main/shell/socket-console';
import { contextOf } from './context/context';
import { typedInput } from './typed-input';

/** For commands from a file or a pipe. */
function plainTerminal(input: NodeJS.ReadStream, typist: Typist): Terminal & { lines: Interface } {
  const say = (lines: string[]): void => void process.stdout.write(`${lines.join('\n')}\n`);
  const lines = createInterface({ input, crlfDelay: Infinity }).on('line', (line) => {
    const [before = '', ...after] = line.replace(/^\ufeff/, '').split(INTERRUPT);
    if (after.length) typist.enter(INTERRUPT);
    if (after.at(-1) !== '') typist.enter(after.at(-1) ?? before);
  });
  return { lines, say, prompt: (text) => say([text]) };
}

async function takeCommands(dataDir: string): Promise<void> {
  const socket = await openShell(dataDir);
  if (!socket)
    throw new Error(
      `no player is running on ${dataDir}. Start one with "vitrine play", or name its --data-dir.`,
    );
  const send = (message: ToShell): void => void socket.write(`${JSON.stringify(message)}\n`);
  const typist: Typist = {
    enter: (text) => send({ type: 'line', text }),
    interrupt: () => send({ type: 'interrupt' }),
  };
  const input = typedInput();
  const isTyped = input.isTTY && process.stdout.isTTY;
  const terminal = isTyped ? new LineEditor(input, process.stdout, typist) : plainTerminal(input, typist);
  const progress = { isOver: false };
  terminal.lines.once('close', () => {
    progress.isOver ||= isTyped;
    if (isTyped) socket.destroy();
    else if (socket.writable) send({ type: 'end' });
  });
  process.stdout.on('error', () => process.exit());
  onMessages(socket, fromShell, (message) => {
    if (message.type === 'say') terminal.say(message.lines);
    else if (message.type === 'prompt') terminal.prompt(message.text);
    else progress.isOver = true;
  });
  await once(socket, 'close').catch(() => undefined);
  const { isOver } = progress;
  terminal.lines.close();
  input.destroy();
  if (!isOver) throw new Error('the player has stopped. Run this again once it is back.');
}

export function addShell(program: Command): void {
  program
    .command('shell')
    .description(
      'reach a running player\'s shell; commands are read from standard input, and "help" lists them',
    )
    .action((_: object, command: Command) => takeCommands(contextOf(command).dataDir));
}
