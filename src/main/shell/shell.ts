import { DEFAULT_LOOK } from '../../core/card/look';
import { describeEvent, printable, type PlayerEvent } from '../../core/events';
import type { Consoles } from '../../core/script/player/script-host';
import type { ScriptRun } from '../../core/script/player/script-run';
import { WakeUp } from '../../core/wake-up';
import { realClock } from '../real-clock';
import type { Seat, ShellParts } from './command';
import { runCommand } from './commands';
import { GREETING } from './player-commands';

/** Where a console's text goes. */
export interface Terminal {
  say(lines: string[]): void;
  prompt(text: string): void;
  /** A serial line has none. */
  hangUp?: () => void;
}

/** Ctrl-C, as a line that takes its turn among the others. */
export const INTERRUPT = '\x03';
export const LONGEST_LINE = 4096;

const MOST_WAITING_LINES = 10_000;
const ATTENDED_MS = 5 * 60 * 1000;
/** A script that is still running after this long leaves the prompt free. */
const SCRIPT_PATIENCE_MS = 2000;

/** One person's conversation with the player. Lines are done one at a time, in order. */
export class Console {
  typedAt = -Infinity;
  private readonly seat: Seat;
  private readonly waiting: string[] = [];
  private working: Promise<void> | undefined;
  private shown = { prompt: '', line: '' };

  constructor(
    private readonly shell: Shell,
    private readonly terminal: Terminal,
  ) {
    this.seat = {
      ...shell.parts(),
      folder: '',
      look: DEFAULT_LOOK,
      hangUp: terminal.hangUp,
      scriptSettled: (patienceMs) => this.scriptSettled(patienceMs),
    };
  }

  greet(): void {
    this.terminal.say([GREETING]);
    this.prompt();
  }

  enter(line: string): void {
    this.typedAt = performance.now();
    if (this.waiting.length < MOST_WAITING_LINES) this.waiting.push(line.slice(0, LONGEST_LINE));
    this.working ??= this.work();
  }

  /** At once, and it throws away what was typed ahead. */
  interrupt(): void {
    this.waiting.length = 0;
    if (this.working) this.shell.script?.interrupt();
    else this.enter(INTERRUPT);
  }

  /** Resolves when all that has been typed is done. */
  async drained(): Promise<void> {
    await this.working;
  }

  /** A problem comes from the log and from the debugger, and is shown once. */
  say(lines: string[]): void {
    const news = lines.filter((line) => !(line === this.shown.line && line.startsWith('error: ')));
    this.shown.line = lines.at(-1) ?? this.shown.line;
    if (news.length) this.terminal.say(news.map(printable));
  }

  followScript(): void {
    if (!this.working && this.shown.prompt !== this.promptText) this.prompt();
  }

  close(): void {
    this.waiting.length = 0;
    this.shell.consoles.delete(this);
  }

  private get promptText(): string {
    return this.shell.script?.state.is === 'stopped' ? 'BrightScript> ' : 'Vitrine> ';
  }

  private prompt(): void {
    this.terminal.prompt((this.shown.prompt = this.promptText));
  }

  private async work(): Promise<void> {
    for (let line = this.waiting.shift(); line !== undefined; line = this.waiting.shift()) {
      this.shown.line = '';
      await this.perform(line);
      this.prompt();
    }
    this.working = undefined;
  }

  private async perform(line: string): Promise<void> {
    const { script, changes } = this.shell;
    const state = script?.state;
    const hasChanged = (): boolean => script?.state !== state;
    if (line === INTERRUPT) {
      if (state?.is === 'running') script?.interrupt();
      if (state?.is === 'running') await changes.until(hasChanged);
    } else if (state?.is !== 'stopped') this.say(await runCommand(this.seat, line));
    else {
      script?.command(line);
      await changes.until(hasChanged);
      await this.scriptSettled();
    }
  }

  private scriptSettled(patienceMs = SCRIPT_PATIENCE_MS): Promise<void> {
    const { script, changes } = this.shell;
    return changes.within(realClock, patienceMs, () => script?.state.is !== 'running');
  }
}

/** All the consoles that are connected. */
export class Shell implements Consoles {
  readonly consoles = new Set<Console>();
  readonly changes = new WakeUp();

  /** The player is made after the shell, which it needs. */
  constructor(readonly parts: () => ShellParts) {}

  get isAttended(): boolean {
    return [...this.consoles].some(({ typedAt }) => performance.now() - typedAt < ATTENDED_MS);
  }

  /** The one that Ctrl-C and the `BrightScript>` prompt are for. */
  get script(): ScriptRun | undefined {
    return this.parts().player.floor.scripts.find(
      ({ state }) => state.is === 'running' || state.is === 'stopped',
    );
  }

  connect(terminal: Terminal): Console {
    const console = new Console(this, terminal);
    this.consoles.add(console);
    console.greet();
    return console;
  }

  overhear(event: PlayerEvent): void {
    if (event.type === 'print' || event.type === 'debug') this.say([event.text]);
    else if (event.type === 'problem') this.say([describeEvent(event)]);
  }

  say(lines: string[]): void {
    for (const console of this.consoles) console.say(lines);
  }

  scriptChanged(): void {
    this.changes.notify();
    for (const console of this.consoles) console.followScript();
  }
}
