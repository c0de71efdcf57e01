import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { typedInput } from './typed-input';

export interface Questions {
  /** Undefined once there is no more input. */
  ask(question: string, isSecret?: boolean): Promise<string | undefined>;
  close(): void;
}

/** Asks at the terminal, or reads the answers from a pipe, one a line. */
export function openQuestions(): Questions {
  const input = typedInput();
  const echo = { isOn: true };
  const output = new Writable({
    write(chunk: Buffer, _, done) {
      if (echo.isOn) process.stdout.write(chunk);
      done();
    },
  });
  const lines = createInterface({
    input,
    output,
    terminal: input.isTTY,
    historySize: 0,
  });
  lines.on('SIGINT', () => process.exit(1));
  const answers = lines[Symbol.asyncIterator]();
  return {
    async ask(question, isSecret = false) {
      lines.setPrompt(`${question} `);
      if (input.isTTY) lines.prompt();
      else process.stdout.write(`${question} `);
      echo.isOn = !isSecret;
      const answer = await answers.next();
      echo.isOn = true;
      if (isSecret || !input.isTTY) process.stdout.write('\n');
      return answer.done ? undefined : answer.value.replace(/^\ufeff/, '').trim();
    },
    close: () => lines.close(),
  };
}
