import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

export interface Questions {
  /** Undefined once there is no more input. */
  ask(question: string, isSecret?: boolean): Promise<string | undefined>;
  close(): void;
}

/** Asks at the terminal, or reads the answers from a pipe, one a line. */
export function openQuestions(): Questions {
  const echo = { isOn: true };
  const output = new Writable({
    write(chunk: Buffer, _, done) {
      if (echo.isOn) process.stdout.write(chunk);
      done();
    },
  });
  const lines = createInterface({
    input: process.stdin,
    output,
    terminal: process.stdin.isTTY,
    historySize: 0,
  });
  lines.on('SIGINT', () => process.exit(1));
  const answers = lines[Symbol.asyncIterator]();
  return {
    async ask(question, isSecret = false) {
      lines.setPrompt(`${question} `);
      if (process.stdin.isTTY) lines.prompt();
      else process.stdout.write(`${question} `);
      echo.isOn = !isSecret;
      const answer = await answers.next();
      echo.isOn = true;
      if (isSecret || !process.stdin.isTTY) process.stdout.write('\n');
      return answer.done ? undefined : answer.value.replace(/^\ufeff/, '').trim();
    },
    close: () => lines.close(),
  };
}
