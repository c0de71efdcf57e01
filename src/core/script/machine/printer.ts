import { checkLength, printed, reserveString } from '../values/strings';
import { ScriptObject, type Value } from '../values/values';
import { Container, Keys } from './containers';
import type { Answer } from './native';

/** What PRINT can write to: the console, a file, a serial port or a text field. */
export interface Printer {
  readonly column: number;
  write(string: string): void;
  endLine(): void;
  /** To a text field's cell, counted row by row. */
  moveTo?(cell: number): void;
  /** The statement is over. It waits for a promise. */
  finish?(): Answer;
}

const printerOf = (value: Value): Printer | undefined =>
  value instanceof ScriptObject && 'printer' in value ? (value.printer as Printer | undefined) : undefined;

/** The column that a printer is at after it has written this. */
export function columnAfter(column: number, string: string): number {
  const lastBreak = Math.max(string.lastIndexOf('\n'), string.lastIndexOf('\r'));
  return lastBreak < 0 ? column + string.length : string.length - lastBreak - 1;
}

const ZONE = 16;

/** One PRINT statement, which stays on the stack while its items are worked out. */
export class Printing extends ScriptObject {
  readonly className = 'Printing';
  private target: Value = null;
  private isFresh = true;
  /** The comma after an object that is printed to is no move to the next zone. */
  private skipsZone = false;

  constructor(public printer: Printer) {
    super();
  }

  override references(): Value[] {
    return [this.target];
  }

  /** Gives false if it is nothing that can be printed to. */
  redirect(target: Value): boolean {
    const printer = printerOf(target);
    if (printer) [this.printer, this.target, this.isFresh] = [printer, target, false];
    return printer !== undefined;
  }

  value(value: Value, isClassic: boolean): void {
    this.skipsZone = this.isFresh && this.redirect(value);
    this.isFresh = false;
    if (this.skipsZone) return;
    let length = 0;
    for (const [at, item] of (value instanceof Container
      ? Array.from(value.contents())
      : [value]
    ).entries()) {
      const shown = printed(item, isClassic);
      const line =
        value instanceof Keys ? `${shown}: ${printed(value.get(item), isClassic).trimStart()}` : shown;
      checkLength((length += line.length + Number(at > 0)));
      if (at) this.printer.endLine();
      this.printer.write(line);
    }
  }

  zone(): void {
    if (!this.skipsZone) this.tab((Math.floor(this.printer.column / ZONE) + 1) * ZONE);
    this.skipsZone = false;
  }

  tab(column: number): void {
    const gap = Math.max(0, column - this.printer.column);
    reserveString(gap);
    this.printer.write(' '.repeat(gap));
  }
}
