import { columnAfter, type Printer } from '../machine/printer';
import { textOf } from '../values/bytes';

const LONGEST_LINE = 4096;
/** Of one PRINT, which could otherwise hold millions. */
const MOST_LINES = 10_000;

/** Gathers what PRINT writes into whole lines. */
export class ConsolePrinter implements Printer {
  column = 0;
  private line = '';
  private lines: string[] = [];
  private leftOut = 0;

  constructor(private readonly print: (lines: string[]) => void) {}

  write(string: string): void {
    this.column = columnAfter(this.column, string);
    string.split(/\r\n?|\n/).forEach((piece, at) => {
      if (at) this.takeLine();
      for (this.line += piece; this.line.length > LONGEST_LINE;) {
        const rest = this.line.slice(LONGEST_LINE);
        this.line = this.line.slice(0, LONGEST_LINE);
        this.takeLine();
        this.line = rest;
      }
    });
  }

  endLine(): void {
    this.column = 0;
    this.takeLine();
  }

  finish(): void {
    if (this.leftOut) this.lines.push(`(and ${this.leftOut} more lines)`);
    if (this.lines.length) this.print(this.lines);
    [this.lines, this.leftOut] = [[], 0];
  }

  /** The script has stopped, perhaps in the middle of a line. */
  flush(): void {
    if (this.line) this.endLine();
    this.finish();
  }

  private takeLine(): void {
    if (this.lines.length < MOST_LINES) this.lines.push(textOf(this.line));
    else this.leftOut++;
    this.line = '';
  }
}
