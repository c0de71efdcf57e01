import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { LONGEST_LINE, type Terminal } from './shell';

export interface Typist {
  enter(line: string): void;
  interrupt(): void;
}

const HISTORY_LINES = 200;

/** Editing and history on a terminal. What the player says goes above the line that is being typed. */
export class LineEditor implements Terminal {
  readonly lines: Interface;
  private isPrompting = false;

  constructor(
    input: Readable,
    private readonly output: Writable,
    typist: Typist,
  ) {
    const lines = (this.lines = createInterface({
      input,
      output,
      terminal: true,
      prompt: '',
      historySize: HISTORY_LINES,
    }));
    lines.on('line', (line) => {
      this.isPrompting = false;
      typist.enter(line);
    });
    lines.on('SIGINT', () => {
      this.dropLine();
      this.isPrompting = false;
      output.write('^C\n');
      typist.interrupt();
    });
    input.on('data', () => lines.line.length > LONGEST_LINE && this.dropLine());
  }

  say(lines: string[]): void {
    if (this.isPrompting) {
      cursorTo(this.output, 0);
      clearLine(this.output, 0);
    }
    this.output.write(`${lines.join('\n')}\n`);
    if (this.isPrompting) this.lines.prompt(true);
  }

  prompt(text: string): void {
    this.isPrompting = true;
    this.lines.setPrompt(text);
    this.lines.prompt(true);
  }

  private dropLine(): void {
    for (const name of ['e', 'u']) this.lines.write(null, { ctrl: true, name });
  }
}
